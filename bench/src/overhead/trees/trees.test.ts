import { expect, test } from 'vitest';
// The build, because the check starts its own files as processes.
import { startStockDatabase } from '../../../dist/overhead/database.js';
import { SETUPS } from '../../../dist/overhead/setups.js';
import { checkTrees } from '../../../dist/overhead/trees/check.js';
import { deliveredPercent } from '../receiver/count.js';
import type { WireSpan } from '../receiver/decode.js';
import { verifyTrees } from './verify.js';

const TAGS = ['tag_a', 'tag_b', 'tag_c'];

function trace(tag: string, query: Partial<WireSpan> = {}): WireSpan[] {
  const span = { traceId: tag, isRequest: false, detail: '' };
  return [
    { ...span, spanId: '1', name: 'GET /stock/:id', isRequest: true, detail: `/stock/${tag}` },
    { ...span, spanId: '2', parentSpanId: '1', name: `count stock ${tag}` },
    { ...span, spanId: '3', parentSpanId: '2', name: 'SELECT', detail: `FROM stock ${tag}`, ...query },
  ];
}

const extra = (name: string): WireSpan => ({ ...trace('tag_a')[1]!, spanId: '4', name });
const verifyWith = (first: WireSpan[], samples = false) =>
  verifyTrees([...first, ...trace('tag_b'), ...trace('tag_c')], 'database', TAGS, samples);

test('the tuned set-up passes the check, and fails it with ignoreConnectSpans', async () => {
  const { signal } = new AbortController();
  await using database = await startStockDatabase(signal);
  const options = { databaseUrl: database.url, flags: [], signal };

  const trees = await checkTrees(SETUPS.tuned, ['database'], options);
  expect(trees.database?.expected).toEqual({ request: 1, inner: 1, query: 1 });

  const preload = new URL('../../../test/ignore-connect-spans.js', import.meta.url).href;
  await expect(checkTrees({ ...SETUPS.tuned, preload }, ['database'], options)).rejects.toThrow(
    /the run is void.*traces are wrong.*(belongs to another request|the query span is missing)/s,
  );
});

test('two requests that swap their queries fail, although each tree has the right shape', () => {
  const swapped = [
    ...trace('tag_a', { detail: 'FROM stock tag_b' }),
    ...trace('tag_b', { detail: 'FROM stock tag_a' }),
  ];
  expect(() => verifyTrees(swapped, 'database', ['tag_a', 'tag_b'])).toThrow('belongs to another request');
});

test.for([
  ['the query span is missing', trace('tag_a').slice(0, 2)],
  ['the query span is not below the inner span', trace('tag_a', { parentSpanId: '1' })],
  ['the query span does not say which request', trace('tag_a', { detail: 'FROM stock' })],
  ['a span has no parent', trace('tag_a', { parentSpanId: '9' })],
  ['its spans differ', [...trace('tag_a'), extra('middleware')]],
  ['3 requests made 2 traces', []],
] as [string, WireSpan[]][])('the check fails when %s', ([message, spans]) => {
  expect(() => verifyWith(spans)).toThrow(message);
});

test('connection spans may vary, and a sampling set-up may leave whole traces out', () => {
  expect(verifyWith([...trace('tag_a'), extra('pg.connect')]).expected).toEqual({
    request: 1,
    inner: 1,
    query: 1,
  });
  expect(verifyWith([], true).lines).toEqual(['GET /stock/:id', '  count stock', '    SELECT']);
});

test('a lost query span lowers "delivered", and extra spans do not make up for it', () => {
  const arrived = { request: 10, inner: 20, query: 4, connection: 10 };
  expect(deliveredPercent({ request: 1, inner: 1, query: 1 }, 10, arrived)).toBe(80);
});
