import { startStack, type Stack } from '@spanlab/stack';
import { beforeAll, it } from 'vitest';
import { expectMarketplaceToWork, expectTracesToFlow } from '../faults/marketplace-works.js';
import { SERVICES, SMALL_SEED } from '../faults/shop.js';

let stack: Stack;

beforeAll(async () => {
  stack = await startStack({ freePorts: true, backends: true, apps: [...SERVICES, 'web'], seed: SMALL_SEED });
  return stack.stop;
});

it('works while Jaeger hangs, and sends traces again once it wakes', async () => {
  await stack.kill('jaeger', 'SIGSTOP');
  await expectMarketplaceToWork(stack);
  await stack.kill('jaeger', 'SIGCONT');
  await expectTracesToFlow(stack);
});

it('works while Jaeger is dead, and sends traces again once it is back', async () => {
  await stack.kill('jaeger');
  await expectMarketplaceToWork(stack);
  await stack.restart('jaeger');
  await expectTracesToFlow(stack);
});
