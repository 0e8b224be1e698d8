import { expect, test } from 'vitest';
import { outline, PRELOAD, useStack } from '../../harness/stack.js';
import { expectFullTrace } from '../pnpm/full-trace.js';

const stack = useStack(import.meta.dirname);

test('beside an older API, it gives a full trace', async () => {
  await expectFullTrace(await stack.start());
});

test.each([
  ['the preload', [...PRELOAD, 'own-api.js']],
  ['a start after that API has loaded', ['api-first.js']],
])("with %s, the app's own spans, metrics and headers join ours", async (_start, args) => {
  const app = await stack.start({ args });
  const { traceId, text } = await app.call('/');
  await app.stop();
  expect(app.warnings).toEqual([]);
  expect(outline(app.collector.trace(traceId))).toEqual([
    'GET',
    '  theirs',
    '    ours',
    '      theirs again',
  ]);
  expect(text).toBe(`00-${traceId}-${app.collector.span('theirs').spanId}-01`);
  expect(app.collector.points('sales')).toMatchObject([{ value: 1 }]);
});
