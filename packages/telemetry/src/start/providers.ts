import { logs, metrics, trace } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import { LoggerProvider, type ReadWriteLogRecord } from '@opentelemetry/sdk-logs';
import { MeterProvider, type MetricReader } from '@opentelemetry/sdk-metrics';
import { TracerProvider, type SpanProcessor } from '@opentelemetry/sdk-trace';
import type { Outlets } from '../export/outlets.js';
import { followSpanEnd, followSpanStart } from '../logs/held-lines.js';
import { isRedactedLine } from '../logs/lines.js';
import { guardForeignMeters } from '../metrics/foreign-meters.js';
import { bindInstruments } from '../metrics/registry.js';
import { contained } from '../notices.js';
import { redactLog } from '../redaction/redact-log.js';
import { redactCollections } from '../redaction/redact-metrics.js';
import { redactSpan } from '../redaction/redact-span.js';
import { OutcomeSampler } from '../sampling/outcome-sampler.js';
import { liveSampler } from '../sampling/sampler.js';
import { logRecordLimits, spanLimits } from '../settings/limits.js';
import { live } from '../settings/live.js';
import { pooledIds } from './ids.js';
import { flushTelemetry, noteData } from './running.js';

const lifecycle = { forceFlush: flushTelemetry, shutdown: flushTelemetry };

/** Registers the SDK's tracer provider, and returns the processor that leads to the outlets. */
export function provideTracing(
  resource: Resource,
  outlets: Outlets,
  own: SpanProcessor[] = [],
): SpanProcessor {
  const sampler = new OutcomeSampler((span) => {
    const redacted = redactSpan(span, live.redactor);
    for (const outlet of outlets.spans) outlet.add(redacted);
  });
  const processor: SpanProcessor = {
    onStart(span, parent) {
      followSpanStart(span, parent);
      sampler.onStart(span, parent);
    },
    onEnd: contained('Exporting a span', (span) => {
      noteData();
      followSpanEnd(span);
      sampler.onEnd(span);
    }),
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

export function provideLogging(resource: Resource, outlets: Outlets): void {
  if (outlets.logs.length === 0) return;
  const onEmit = contained('Exporting a log record', (record: ReadWriteLogRecord) => {
    noteData();
    const redacted = redactLog(record, live.redactor, isRedactedLine());
    for (const outlet of outlets.logs) outlet.add(redacted);
  });
  logs.setGlobalLoggerProvider(
    new LoggerProvider({
      resource,
      logRecordLimits: logRecordLimits(),
      processors: [{ onEmit, ...lifecycle }],
    }),
  );
}

export function provideMetrics(resource: Resource, readers: MetricReader[]): void {
  if (readers.length === 0) return;
  for (const reader of readers) redactCollections(reader, () => live.redactor);
  const provider = new MeterProvider({ resource, readers });
  guardForeignMeters(provider);
  metrics.setGlobalMeterProvider(provider);
  bindInstruments();
}
