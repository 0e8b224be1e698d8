import { context, SpanKind, trace } from '@opentelemetry/api';
import * as jsonLogs from '@opentelemetry/exporter-logs-otlp-http';
import * as protoLogs from '@opentelemetry/exporter-logs-otlp-proto';
import * as jsonMetrics from '@opentelemetry/exporter-metrics-otlp-http';
import * as protoMetrics from '@opentelemetry/exporter-metrics-otlp-proto';
import * as jsonTraces from '@opentelemetry/exporter-trace-otlp-http';
import * as protoTraces from '@opentelemetry/exporter-trace-otlp-proto';
import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchLogRecordProcessor, LoggerProvider } from '@opentelemetry/sdk-logs';
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { BatchSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import * as Sentry from '@sentry/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { newTraceId, runInspector, span, type Running } from './running.js';

let inspector: Running;
beforeAll(async () => void (inspector = await runInspector({ INSPECTOR_MAX_MB: '1' })));
afterAll(() => inspector.stop());

const exporters = {
  json: { ...jsonTraces, ...jsonLogs, ...jsonMetrics },
  protobuf: { ...protoTraces, ...protoLogs, ...protoMetrics },
};

test.each([
  ['json', 'none'],
  ['json', 'gzip'],
  ['protobuf', 'none'],
  ['protobuf', 'gzip'],
] as const)("takes the stock SDK's three signals in %s, compression %s", async (encoding, compression) => {
  const { OTLPTraceExporter, OTLPLogExporter, OTLPMetricExporter } = exporters[encoding];
  const service = `${encoding}-${compression}`;
  const resource = resourceFromAttributes({ 'service.name': service, 'service.version': '1.2.3' });
  const to = (signal: string): any => ({
    url: `${inspector.url}/v1/${signal}`,
    compression,
    timeoutMillis: 60_000,
  });
  const traces = new TracerProvider({
    resource,
    spanProcessors: [new BatchSpanProcessor({ exporter: new OTLPTraceExporter(to('traces')) })],
  });
  const logs = new LoggerProvider({
    resource,
    processors: [new BatchLogRecordProcessor({ exporter: new OTLPLogExporter(to('logs')) })],
  });
  const metrics = new MeterProvider({
    resource,
    readers: [new PeriodicExportingMetricReader({ exporter: new OTLPMetricExporter(to('metrics')) })],
  });

  const attributes = { 'http.route': '/carts/:id', 'http.response.status_code': 201 };
  const root = traces.getTracer('test').startSpan('PUT /carts/:id', { kind: SpanKind.SERVER, attributes });
  const inside = trace.setSpan(context.active(), root);
  traces.getTracer('test').startSpan('préparer 🛒', {}, inside).end();
  logs.getLogger('test').emit({ body: 'cart saved', context: inside });
  logs.getLogger('test').emit({ body: 'started' });
  const saved = metrics.getMeter('test').createCounter('carts.saved');
  saved.add(2, { tier: 'pro' });
  await metrics.forceFlush();
  saved.add(1, { tier: 'pro' });
  root.end();
  await Promise.all([traces.shutdown(), logs.shutdown(), metrics.shutdown()]);

  const detail = await inspector.get(`/api/traces/${root.spanContext().traceId}`);
  expect(detail.summary).toMatchObject({
    name: 'PUT /carts/:id',
    service,
    status: 201,
    spanCount: 2,
    logCount: 1,
  });
  expect(detail.spans.find((one: any) => one.parentSpanId)).toMatchObject({
    name: 'préparer 🛒',
    parentSpanId: root.spanContext().spanId,
    resource: { 'service.version': '1.2.3' },
  });
  expect(detail.logs).toMatchObject([{ body: 'cart saved' }]);
  expect((await inspector.get(`/api/logs?service=${service}&text=STARTED`)).logs).toMatchObject([
    { body: 'started' },
  ]);
  expect((await inspector.get(`/api/metrics?service=${service}`)).metrics).toMatchObject([
    { name: 'carts.saved', attributes: { tier: 'pro' }, value: 3 },
  ]);
  expect((await inspector.get('/api/stats')).received.spansByService[service]).toBe(2);
});

test('reports a span that is too big to keep as a partial success that the stock SDK can read', async () => {
  const big: any[] = [];
  const keep: any = { onStart() {}, onEnd: (ended: unknown) => big.push(ended) };
  new TracerProvider({ spanProcessors: [keep] })
    .getTracer('test')
    .startSpan('big', { attributes: { text: 'x'.repeat(300_000) } })
    .end();

  const response = await inspector.post('/v1/traces', ProtobufTraceSerializer.serializeRequest(big)!, {
    'content-type': 'application/x-protobuf',
  });

  expect(response.status).toBe(200);
  expect(ProtobufTraceSerializer.deserializeResponse(await response.bytes()).partialSuccess).toMatchObject({
    rejectedSpans: 1,
    errorMessage: expect.stringContaining('INSPECTOR_MAX_MB'),
  });
});

test("files a report from Sentry's SDK under its trace, past a binary attachment", async () => {
  const root = span();
  await inspector.send([root]);
  Sentry.init({
    dsn: `http://spanlab@${new URL(inspector.url).host}/1`,
    defaultIntegrations: false,
    enableOpenTelemetrySetup: false,
  });

  const id = Sentry.captureException(new RangeError('price below zero'), {
    attachments: [{ filename: 'dump', data: Uint8Array.of(10, 255, 10, 0) }],
    captureContext: {
      tags: { tier: 'pro', attempt: 2 },
      contexts: { trace: { trace_id: root.traceId, span_id: root.spanId } },
    },
  });

  await expect
    .poll(async () => (await inspector.get(`/api/traces/${root.traceId}`)).errors)
    .toMatchObject([
      {
        id,
        type: 'RangeError',
        message: 'price below zero',
        spanId: root.spanId,
        tags: { tier: 'pro', attempt: '2' },
      },
    ]);
  await Sentry.close();
  expect((await inspector.get('/api/traces?error=true')).traces).toMatchObject([{ traceId: root.traceId }]);
  expect((await inspector.get('/api/stats')).received.sentryItems).toMatchObject({ event: 1, attachment: 1 });
});

test("reads the other forms that Sentry's protocol allows", async () => {
  const event = JSON.stringify({
    timestamp: '2024-05-01T10:00:00Z',
    logentry: { formatted: 'disk is full' },
    tags: [['service', 'billing']],
    contexts: { trace: { trace_id: 'not an id' } },
  });
  const id = newTraceId();
  const lines = [
    `{"event_id":"${id}"}`,
    '{"type":"attachment","length":0}',
    '',
    '{"type":"event"}',
    event,
    '',
    '',
  ];

  expect(await (await inspector.post('/api/7/envelope/?sentry_key=k', lines.join('\n'))).json()).toEqual({
    id,
  });
  expect((await inspector.get('/api/errors?service=billing')).errors).toEqual([
    { id, timeMs: 1714557600000, service: 'billing', message: 'disk is full', tags: { service: 'billing' } },
  ]);
});
