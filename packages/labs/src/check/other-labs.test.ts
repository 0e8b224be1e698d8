import { expect, test } from 'vitest';
import { lab as lostContext } from '../catalogue/lost-context.js';
import { lab as poolExhaustion } from '../catalogue/pool-exhaustion.js';
import { adviceOnOtherLabs } from './other-labs.js';

test("a build error in another lab's file says how to restore that lab", async () => {
  const errors = "src/delivery/handoff.broken.ts(3,61): error TS2304: Cannot find name 'captureContext'.";
  expect(await adviceOnOtherLabs(poolExhaustion, errors)).toContain('npm run lab -- lost-context --restore');
  expect(await adviceOnOtherLabs(lostContext, errors)).toBe('');
});
