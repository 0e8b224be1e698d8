import { logs, metrics, trace } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import { LoggerProvider, type ReadWriteLogRecord } from '@opentelemetry/sdk-logs';
import { MeterProvider, type MetricReader } from '@opentelemetry/sdk-metrics';
import { TracerProvider, type SpanLimits, type SpanProcessor } from '@opentelemetry/sdk-trace';
import type { Outlets } from '../export/outlets.js';
import { bindInstruments } from '../metrics/registry.js';
import { contained } from '../notices.js';
import { redactAttributes, redactSpan } from '../redaction/redact-span.js';
import { OutcomeSampler } from '../sampling/outcome-sampler.js';
import { liveSampler } from '../sampling/sampler.js';
import { SCOPE } from '../scope.js';
import { envNumber } from '../settings/environment.js';
import { live } from '../settings/live.js';
import { pooledIds } from './ids.js';
import { flushTelemetry } from './running.js';

const lifecycle = { forceFlush: flushTelemetry, shutdown: flushTelemetry };

/** Registers the SDK's tracer provider, and returns the processor that leads to the outlets. */
export function provideTracing(
  resource: Resource,
  outlets: Outlets,
  own: SpanProcessor[] = [],
): SpanProcessor {
  const sampler = new OutcomeSampler((span) => {
    redactSpan(span, live.redactor);
    for (const outlet of outlets.spans) outlet.add(span);
  });
  const processor: SpanProcessor = {
    onStart: (span, parent) => sampler.onStart(span, parent),
    onEnd: contained('Exporting a span', (span) => sampler.onEnd(span)),
    ...lifecycle,
  };
  const spanProcessors = [...own, processor];
  trace.setGlobalTracerProvider(
    new TracerProvider({
      resource,
      sampler: liveSampler,
      idGenerator: pooledIds,
      spanProcessors,
      spanLimits: spanLimits(),
    }),
  );
  return processor;
}

function spanLimits(): SpanLimits {
  const limit = (name: string): number | undefined => envNumber(`OTEL_${name}_LIMIT`, 0, 1_000_000);
  return {
    attributeCountLimit: limit('SPAN_ATTRIBUTE_COUNT') ?? limit('ATTRIBUTE_COUNT'),
    attributeValueLengthLimit: limit('SPAN_ATTRIBUTE_VALUE_LENGTH') ?? limit('ATTRIBUTE_VALUE_LENGTH'),
    eventCountLimit: limit('SPAN_EVENT_COUNT'),
    linkCountLimit: limit('SPAN_LINK_COUNT'),
  };
}

export function provideLogging(resource: Resource, outlets: Outlets): void {
  if (outlets.logs.length === 0) return;
  const onEmit = contained('Exporting a log record', (record: ReadWriteLogRecord) => {
    // The package's own logger has redacted its lines already, for standard output.
    if (record.instrumentationScope.name !== SCOPE) {
      record.setBody(live.redactor.value('', record.body) as typeof record.body);
      redactAttributes(record.attributes, live.redactor);
    }
    for (const outlet of outlets.logs) outlet.add(record);
  });
  logs.setGlobalLoggerProvider(new LoggerProvider({ resource, processors: [{ onEmit, ...lifecycle }] }));
}

export function provideMetrics(resource: Resource, readers: MetricReader[]): void {
  if (readers.length === 0) return;
  metrics.setGlobalMeterProvider(new MeterProvider({ resource, readers }));
  bindInstruments();
}
