import { expect, test } from 'vitest';
import { frameworkContract, ONLY_OWN_CASES } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';

const route = '/:tenant/graphql';
const pathOf = (query: string) => `/acme/graphql?query=${encodeURIComponent(query)}`;

const served = frameworkContract('Apollo Server on Express', useStack(import.meta.dirname), {
  query: { path: (n) => pathOf(`{ count(n: ${n}) }`), route },
  cases: {
    ...ONLY_OWN_CASES,
    'a route': { path: pathOf('query Item { item }'), status: 200, route },
    'an invalid query': { path: pathOf('{ nothing }'), status: 400, route },
    'an error in a resolver': { path: pathOf('{ broken }'), status: 200, route },
    'an error in the context function': {
      path: pathOf('{ item }'),
      init: { headers: { 'x-session': 'broken' } },
      status: 500,
      route,
      error: 'Context creation failed: no session store',
    },
  },
});

test('the operation has a span', async () => {
  expect((await served.traceOf('a route')).map(({ name }) => name)).toContain('query Item');
});

test("a resolver's error is in the trace, though the status is 200", async () => {
  const events = (await served.traceOf('an error in a resolver')).flatMap(({ events }) => events);
  expect(events.map(({ attributes }) => attributes['exception.message'])).toContain('no stock');
});
