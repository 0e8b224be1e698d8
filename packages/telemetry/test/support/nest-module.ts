import { expect } from 'vitest';
import type { App } from './app.js';
import { outline } from './otlp.js';

/** Drives test/apps/nest-module.ts, however it was built, and checks all that it exports. */
export async function checkNestModuleApp(app: App) {
  const read = await app.call('/items/1?plan=pro', { headers: { baggage: 'tenant=acme' } });
  const broken = await app.call('/items/broken');
  const guarded = await Promise.all(['/above', '/below', '/whole/closed'].map((path) => app.call(path)));
  const open = await app.call('/whole/open');
  expect(await app.stop()).toBe('SIGTERM');
  const { collector } = app;

  expect(read.text).toBe('{"cents":250}');
  expect(outline(collector.trace(read.traceId))).toEqual(['GET /items/:id', '  Items.read', '    Prices.of']);
  expect(collector.trace(read.traceId)).toMatchObject([
    {},
    { attributes: { 'item.id': '1' } },
    { attributes: { plan: 'pro', tenant: '[REDACTED]' } },
  ]);
  expect(collector.trace(broken.traceId).map(({ failed, events }) => [failed, events.length])).toEqual([
    [true, 1],
    [true, 0],
    [true, 0],
  ]);
  expect(collector.trace(broken.traceId)[2]!.attributes['error.type']).toBe('RangeError');
  expect(guarded.map(({ status }) => status)).toEqual([403, 403, 403]);
  expect(outline(collector.trace(open.traceId))).toEqual(['GET /whole/open', '  Whole.open']);
  expect(collector.named('Prices.onModuleInit')).toEqual([]);

  expect(collector.logs.find((log) => log.traceId === read.traceId)).toMatchObject({
    body: 'reading',
    attributes: { context: 'Items' },
  });
  expect(collector.points('prices.read')).toMatchObject([{ value: 22 }]);
  expect(collector.points('items.price')).toMatchObject([{ value: 250, bounds: [100, 1000] }]);
  expect(collector.points('http.server.request.duration', { plan: 'pro' })).toMatchObject([{ count: 1 }]);
  expect(collector.points('app.method.duration', { 'error.type': 'RangeError' })).toMatchObject([
    { count: 1 },
  ]);
  expect(collector.points('app.class.instances', { 'code.class.name': 'Items' })).toMatchObject([
    { value: 1 },
  ]);
  expect(app.warnings).toEqual([]);
}
