import { startStack } from '@spanlab/stack';
import { it, onTestFinished } from 'vitest';
import { expectOrdersToSurvive, QUICK_RETRIES } from './orders-under-fire.js';
import { SERVICES, SMALL_SEED } from './shop.js';

it(
  'stores and delivers each of 1,000 orders once while services and databases are killed',
  { timeout: 400_000 },
  async () => {
    const stack = await startStack({ freePorts: true, apps: SERVICES, seed: SMALL_SEED, env: QUICK_RETRIES });
    onTestFinished(stack.stop);
    await expectOrdersToSurvive(stack, ['mongo', 'leaderboard', 'orders', 'postgres']);
  },
);
