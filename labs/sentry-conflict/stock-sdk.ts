import { context, propagation, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';

/** OpenTelemetry's manual set-up, in the form that runs on Node and on edge. Nothing in it is wrong. */
export async function startStockSdk(): Promise<void> {
  const url = `${process.env.OTEL_EXPORTER_OTLP_ENDPOINT}/v1/traces`;
  const provider = new TracerProvider({
    resource: resourceFromAttributes({ 'service.name': 'web' }),
    spanProcessors: [
      new BatchSpanProcessor({ exporter: new OTLPTraceExporter({ url }), scheduledDelayMillis: 200 }),
    ],
  });
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  trace.setGlobalTracerProvider(provider);

  // Next's own fetch span sends no `traceparent`, so the undici instrumentation takes its place.
  process.env.NEXT_OTEL_FETCH_DISABLED = '1';
  if (process.env.NEXT_RUNTIME === 'nodejs') {
    const { UndiciInstrumentation } = await import('@opentelemetry/instrumentation-undici');
    // Self-hosted, it sees the edge sandbox's calls too, and that includes its exports.
    new UndiciInstrumentation({
      ignoreRequestHook: ({ path }) => /\/v1\/traces|\/envelope\//.test(path),
    }).enable();
  }
}
