import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { ZipkinExporter } from '@opentelemetry/exporter-zipkin';
import { SimpleSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import { expect, onTestFinished, test } from 'vitest';
import { readTelemetry } from '../index.js';

test("reads what the SDK's Zipkin exporter sends", async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const exporter = new ZipkinExporter({ url, serviceName: 'shop' });
  const tracer = new TracerProvider({ spanProcessors: [new SimpleSpanProcessor({ exporter })] }).getTracer(
    'test',
  );

  const span = tracer.startSpan('pay', { kind: SpanKind.CLIENT, attributes: { amount: 5 } });
  span.recordException(new RangeError('too much'));
  span.setStatus({ code: SpanStatusCode.ERROR, message: 'too much' }).end();
  const [request, response] = await once(server, 'request');
  const body = await buffer(request);
  response.end();

  const { traceId, spanId } = span.spanContext();
  expect(readTelemetry(body).spans).toMatchObject([
    {
      traceId,
      spanId,
      name: 'pay',
      kind: 'client',
      status: 'error',
      statusMessage: 'too much',
      attributes: { amount: '5' },
      events: [{ name: 'exception' }],
    },
  ]);
});
