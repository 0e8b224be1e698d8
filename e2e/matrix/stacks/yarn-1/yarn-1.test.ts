import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useStack } from '../../harness/stack.js';
import { expectFullTrace } from '../pnpm/full-trace.js';

const stack = useStack(import.meta.dirname);

test('installed by Yarn 1, it gives a full trace', async () => {
  expect(existsSync(join(stack.cwd, 'yarn.lock'))).toBe(true);
  await expectFullTrace(await stack.start());
});
