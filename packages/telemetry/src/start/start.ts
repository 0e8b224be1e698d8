import { context, metrics, propagation, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { CompositePropagator, W3CBaggagePropagator, W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-proto';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { defaultResource, detectResources, envDetector } from '@opentelemetry/resources';
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { BatchSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import { bindInstruments } from '../metrics/instruments.js';
import { processWide } from '../process-wide.js';

const running = processWide('running', () => [] as { forceFlush(): Promise<void> }[]);

export function startTelemetry(_options: { serviceName?: string } = {}): void {
  if (running.length > 0) return;
  const resource = defaultResource().merge(detectResources({ detectors: [envDetector] }));
  context.setGlobalContextManager(new AsyncLocalStorageContextManager());
  propagation.setGlobalPropagator(
    new CompositePropagator({ propagators: [new W3CTraceContextPropagator(), new W3CBaggagePropagator()] }),
  );
  const spanProcessors = [
    new BatchSpanProcessor({ exporter: new OTLPTraceExporter(), scheduledDelayMillis: 500 }),
  ];
  const readers = [
    new PeriodicExportingMetricReader({ exporter: new OTLPMetricExporter(), exportIntervalMillis: 5000 }),
  ];
  const tracing = new TracerProvider({ resource, spanProcessors });
  const metering = new MeterProvider({ resource, readers });
  trace.setGlobalTracerProvider(tracing);
  metrics.setGlobalMeterProvider(metering);
  bindInstruments();
  running.push(tracing, metering);
}

export async function flushTelemetry(): Promise<void> {
  await Promise.allSettled(running.map((provider) => provider.forceFlush()));
}
