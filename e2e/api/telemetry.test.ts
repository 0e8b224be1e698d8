import { expect, inject, onTestFinished, test } from 'vitest';
import { clientOf, healthChecks, newPlayer, type Answer } from './client.js';

const stack = inject('stack');
const inspector = clientOf(stack.urls.inspector);

/** What orders told of a purchase. Its request's span ends last, and its log line about the answer is awaited too. */
async function toldByOrders({ traceId }: Answer) {
  const read = async () => {
    const { body } = await inspector('GET', `/api/traces/${traceId}`);
    const own = (records: any[] = []) => records.filter(({ service }) => service === 'orders');
    const spans = own(body.spans);
    const lines = own(body.logs).map((line) => line.body);
    return { spans, lines, request: spans.find(({ name }) => name === 'POST /orders') };
  };
  await expect.poll(read).toMatchObject({
    request: expect.anything(),
    lines: expect.arrayContaining(['Request answered']),
  });
  return read();
}

function pathTo(spans: any[], span: any): string[] {
  if (!span) return [];
  const parent = spans.find(({ spanId }) => spanId === span.parentSpanId);
  return [...pathTo(spans, parent), span.name];
}

test('a purchase reads controller, service, repository, SQL, and its log lines are span events', async () => {
  const { buy } = await newPlayer(stack);
  const placed = await buy({ productId: 2 });
  const { spans, request, lines } = await toldByOrders(placed);

  const paths = spans.map((span) => pathTo(spans, span).join(' > '));
  const start = '^POST /orders > OrdersController.place > OrdersService.place > ';
  expect(paths).toContainEqual(expect.stringMatching(`${start}OrdersRepository.find > .*SELECT`));
  expect(paths).toContainEqual(expect.stringMatching(`${start}.*OrdersRepository.insert > .*INSERT`));
  expect(request.attributes['order.id']).toBe(placed.body.id);
  expect(request.events.map(({ name }: any) => name)).toEqual(['Request answered']);
  expect(lines).not.toContain('Asking for payment');
});

test('a refusal fails none of the spans that it passes', async () => {
  const { buy } = await newPlayer(stack);
  const refused = await buy({ productId: 999 });
  expect(refused.status).toBe(404);
  const { spans } = await toldByOrders(refused);
  expect(spans.map(({ name }) => name)).toContain('OrdersService.place');
  expect(spans.filter(({ status }) => status === 'error')).toEqual([]);
});

test('a purchase that fails writes the debug lines that led up to it', async () => {
  const partners = clientOf(stack.urls.partners);
  const { buy } = await newPlayer(stack);
  await partners('POST', '/drill', { mode: 'fail', seconds: 60 });
  onTestFinished(async () => void (await partners('DELETE', '/drill')));
  const failed = await buy({ productId: 2 });
  expect(failed.status).toBe(503);
  await expect.poll(async () => (await toldByOrders(failed)).lines).toContain('Asking for payment');
  const { spans } = await toldByOrders(failed);
  expect(spans.find(({ name }) => name === 'OrdersController.place').status).toBe('error');
});

test.each([
  ['gateway', { postgresql: 1, orders: 1, leaderboard: 1 }],
  ['orders', { postgresql: 1 }],
  ['leaderboard', { mongodb: 1 }],
])('%s has a gauge for each health check', async (service, checks) => {
  await expect.poll(() => healthChecks(stack, service), { interval: 500 }).toEqual(checks);
});
