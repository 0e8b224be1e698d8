import { startStack, type Stack } from '@spanlab/stack';
import { beforeAll, it } from 'vitest';
import { expectMarketplaceToWork, expectTracesToFlow } from './marketplace-works.js';
import { SERVICES, SMALL_SEED } from './shop.js';

let stack: Stack;

beforeAll(async () => {
  stack = await startStack({ freePorts: true, apps: [...SERVICES, 'web'], seed: SMALL_SEED });
  return stack.stop;
});

it('works while the inspector hangs, and sends traces again once it wakes', async () => {
  await stack.kill('inspector', 'SIGSTOP');
  await expectMarketplaceToWork(stack);
  await stack.kill('inspector', 'SIGCONT');
  await expectTracesToFlow(stack);
});

it('works while the inspector is dead, and sends traces again once it is back', async () => {
  await stack.kill('inspector');
  await expectMarketplaceToWork(stack);
  await stack.restart('inspector');
  await expectTracesToFlow(stack);
});
