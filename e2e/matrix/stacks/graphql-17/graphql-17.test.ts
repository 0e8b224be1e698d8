import { expect, test } from 'vitest';
import { describeTrace } from '../../../../packages/telemetry/test/support/outside-world.js';
import { useStack } from '../../harness/stack.js';

const stack = useStack(import.meta.dirname);

test.each([
  ['graphql-js', '/plain', ['  meanwhile']],
  ['Yoga', '/yoga', []],
])('%s: an operation has one span, over its root resolvers', async (_name, path, beside) => {
  const app = await stack.start();
  const ask = (fields: Record<string, string>) => app.call(`${path}?${new URLSearchParams(fields)}`);
  const chosen = await ask({
    query: 'query Other { stock } query Price { price(id: 7) }',
    operationName: 'Price',
  });
  const failing = await ask({ query: '{ stock }' });
  const refused = await ask({ query: '{ secret }' });
  const mistaken = await ask({ query: 'query ($id: Int!) { price(id: $id) }' });
  await app.stop();

  const below = ({ traceId }: { traceId: string }) => describeTrace(app.collector.trace(traceId)).slice(1);
  expect(chosen.text).toBe('{"data":{"price":250}}');
  expect(below(chosen)).toEqual([...beside, '  query Price', '    graphql.resolve price', '      look up']);
  expect(app.collector.span('query Price').attributes['graphql.document']).toBe(
    'query Price { price(id: ?) }',
  );
  expect(below(failing)).toEqual([...beside, '  query failed', '    graphql.resolve stock failed']);
  expect(app.collector.spans.flatMap(({ events }) => events)).toMatchObject([
    { attributes: { 'exception.message': 'no stock' } },
  ]);
  expect(below(refused)).toEqual([...beside, '  query', '    graphql.resolve secret']);
  expect(below(mistaken)).toEqual([...beside, '  query']);
  expect(app.warnings).toEqual([]);
});
