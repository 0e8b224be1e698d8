import { expect, test } from 'vitest';
import { App } from './support/app.js';
import { startReceiver } from './support/receiver.js';
import { itemsIn } from './support/strict-otlp.js';

const ODD_VALUES = String.raw`
  import { logs, metrics, trace, ValueType } from '@opentelemetry/api';
  import { startTelemetry } from '@spanlab/telemetry';
  const simple = { nan: NaN, up: Infinity, down: -Infinity, zero: -0, unsafe: 2 ** 60, edge: 2 ** 63, huge: -1e21,
    tiny: 5e-324, lone: 'a\ud800b', ['key\udc00']: 1, numbers: [1.5, NaN, 1e300] };
  const cycle = { name: 'loop' };
  cycle.self = cycle;
  let deep = 'bottom';
  for (let level = 0; level < 60; level++) deep = { deep };
  const odd = { ...simple, mixed: [1, 'two', null, , true], bytes: new Uint8Array([1, 2]), nested: { nan: NaN }, deep,
    bare: Object.assign(Object.create(null), { a: 1 }) };
  const alien = { big: 2n ** 70n, small: 7n, symbol: Symbol('s'), fn() {}, date: new Date(NaN), cycle };
  startTelemetry({ resourceAttributes: { ...odd, ...alien }, redaction: process.env.REDACT ? {} : false });

  const tracer = trace.getTracer('odd\ud800', 1.5);
  const ids = { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags: 1 };
  const links = [{ context: ids, attributes: simple }, { context: { ...ids, traceState: {} } },
    { context: { traceId: 'nope', spanId: '1' } }, { context: undefined }];
  const span = tracer.startSpan('values', { attributes: { ...odd, ...alien }, links });
  span.addEvent('event\ud800', simple).setStatus({ code: 2, message: 'cut \ud83d' }).end();
  for (const time of [NaN, Infinity, -1e18, 1e30, new Date(NaN), new Date(-5000), [NaN, 1], [1.7e9, 2.5e9 + 0.5], 1.7e12 + 0.0004]) {
    tracer.startSpan('time', { startTime: time }).addEvent('time', {}, time).end(time);
    logs.getLogger('odd').emit({ body: 'time', timestamp: time, observedTimestamp: time });
  }
  tracer.startSpan(404, { kind: 'server' }).addEvent(undefined).setStatus({ code: 'bad' }).end();

  const logger = logs.getLogger('odd');
  logger.emit({ body: 'values', attributes: { ...odd, ...alien }, severityNumber: 'high', severityText: 30, eventName: {} });
  for (const body of [...Object.values(odd), ...Object.values(alien), alien, new Map([[1, 2]]), null]) {
    logger.emit({ body, eventName: 'body' });
  }

  const meter = metrics.getMeter('odd');
  meter.createCounter('labelled', { description: 'cut \ud83d' }).add(1, simple);
  meter.createCounter('vast', { valueType: ValueType.INT }).add(1e19);
  const [sum, sizes] = [meter.createCounter('overflow'), meter.createHistogram('sizes')];
  for (const value of [1e308, 1e308]) sum.add(value), sizes.record(value);
  meter.createObservableGauge('ratio').addCallback((result) => result.observe(NaN));`;

const SIMPLE = {
  ...{ nan: NaN, up: Infinity, down: -Infinity, zero: 0n, unsafe: 2n ** 60n, edge: 2 ** 63, huge: -1e21 },
  ...{ tiny: 5e-324, lone: 'a\ufffdb', 'key\ufffd': 1n, numbers: [1.5, NaN, 1e300] },
};

test.concurrent.for([
  ['http/json', '', '1'],
  ['http/json', 'process.exit();', ''],
  ['http/protobuf', '', ''],
  ['grpc', 'process.exit();', '1'],
] as const)('every JavaScript value is valid OTLP over %s %s', async ([protocol, ending, REDACT]) => {
  const { of, env } = await startReceiver(protocol);
  const app = await App.run({ code: ODD_VALUES + ending, args: ['main.js'], env: { ...env, REDACT } });
  expect(app.warnings.filter((line) => /Export|Dropping|ended|failed/.test(line))).toEqual([]);

  const spans = itemsIn(of('traces'));
  expect(spans.map(({ name }) => name)).toEqual(['values', ...Array(9).fill('time'), '404']);
  const [span] = spans;
  const logs = itemsIn(of('logs'));
  const log = logs.find(({ body }) => body === 'values');
  for (const attributes of [span.attributes, log.attributes]) {
    expect(attributes).toMatchObject({
      ...SIMPLE,
      mixed: [1n, 'two', null, null, true],
      nested: { nan: NaN },
    });
  }
  expect(span.events).toMatchObject([{ name: 'event\ufffd', attributes: SIMPLE }]);
  expect(span).toMatchObject({ links: [{ attributes: SIMPLE }, {}], droppedLinksCount: 2 });
  expect(span.resource).toMatchObject(SIMPLE);
  expect(spans[8].startTimeUnixNano).toBe(1_700_000_002_500_000_001n);
  for (const { startTimeUnixNano, endTimeUnixNano } of spans)
    expect(endTimeUnixNano >= startTimeUnixNano).toBe(true);

  expect(logs.filter(({ body }) => body === 'time')).toHaveLength(9);
  const bodies = logs.filter(({ eventName }) => eventName === 'body').map(({ body }) => body);
  expect(bodies).toHaveLength(25);
  expect(bodies.slice(0, 11)).toEqual(Object.values(SIMPLE));
  expect(bodies).toContain(String(2n ** 70n));

  const metrics = itemsIn(of('metrics'));
  const point = (name: string) => {
    const { sum, gauge, histogram } = metrics.findLast((metric) => metric.name === name);
    return (sum ?? gauge ?? histogram).dataPoints[0];
  };
  expect(point('labelled').attributes).toMatchObject({
    lone: SIMPLE.lone,
    unsafe: SIMPLE.unsafe,
    huge: SIMPLE.huge,
  });
  expect([point('vast').asDouble, point('overflow').asDouble, point('sizes').sum]).toEqual([
    1e19,
    Infinity,
    Infinity,
  ]);
});

test('every JavaScript value is a valid Zipkin span', async () => {
  const { calls, env } = await startReceiver('zipkin');
  await App.run({ code: ODD_VALUES, args: ['main.js'], env });
  const spans = calls.flatMap(({ body }) => JSON.parse(body.toString()));
  expect(spans).toHaveLength(11);
  expect(Buffer.concat(calls.map(({ body }) => body)).toString()).not.toMatch(/\\ud[89a-f]|\[object/);
  expect(spans[0].tags).toMatchObject({
    nan: 'NaN',
    lone: 'a\ufffdb',
    bare: '{"a":1}',
    numbers: '1.5,NaN,1e+300',
  });
  for (const { timestamp, duration, annotations } of spans) {
    const times = [timestamp, duration, annotations[0].timestamp];
    expect(times.filter((time) => !Number.isSafeInteger(time) || time < 0)).toEqual([]);
  }
});

test('a span that cannot be encoded at all costs only itself, and is counted', async () => {
  const app = await App.run({
    code: `import { trace } from '@opentelemetry/api';
      const tracer = trace.getTracer('app');
      tracer.startSpan('before').end();
      let isEnded = false;
      const traceState = { serialize() { if (isEnded) throw new Error('gone'); return ''; } };
      tracer.startSpan('bad', { links: [{ context: { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceState } }] }).end();
      isEnded = true;
      tracer.startSpan('after').end();`,
  });
  expect(app.collector.spans.map(({ name }) => name)).toEqual(['before', 'after']);
  expect(
    app.collector.points('telemetry.dropped', { signal: 'spans', reason: 'export_failed' }),
  ).toMatchObject([{ value: 1 }]);
});
