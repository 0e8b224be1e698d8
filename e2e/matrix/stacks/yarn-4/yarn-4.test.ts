import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useStack } from '../../harness/stack.js';
import { expectFullTrace } from '../pnpm/full-trace.js';

const stack = useStack(import.meta.dirname);

test("under Plug'n'Play, it gives a full trace", async () => {
  expect(existsSync(join(stack.cwd, 'node_modules'))).toBe(false);
  // What `yarn node` sets.
  const NODE_OPTIONS = `--require ${stack.cwd}/.pnp.cjs --experimental-loader ${stack.cwd}/.pnp.loader.mjs`;
  await expectFullTrace(await stack.start({ env: { NODE_OPTIONS } }));
});
