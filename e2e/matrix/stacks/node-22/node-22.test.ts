import { expect, test } from 'vitest';
import { useStack } from '../../harness/stack.js';
import { asCommonJs } from '../../harness/variants.js';
import { expectFullTrace } from '../pnpm/full-trace.js';

const stack = useStack(import.meta.dirname);

test.each([
  ['an ES module', {}],
  ['CommonJS', asCommonJs(stack)],
])('on Node 22, %s gives a full trace', async (_format, options) => {
  const app = await stack.start({ ...options, command: 'node_modules/node/bin/node' });
  expect(await expectFullTrace(app)).toMatch(/^v22\./);
});
