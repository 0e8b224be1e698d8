import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useStack } from '../../harness/stack.js';
import { expectFullTrace } from './full-trace.js';

const stack = useStack(import.meta.dirname);

test('installed by pnpm, it gives a full trace', async () => {
  expect(existsSync(join(stack.cwd, 'node_modules/.pnpm'))).toBe(true);
  await expectFullTrace(await stack.start());
});
