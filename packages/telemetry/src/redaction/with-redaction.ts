import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { MetricReader, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { contained } from '../notices.js';
import { live } from '../settings/live.js';
import { redactLog } from './redact-log.js';
import { redactCollections, redactMetrics } from './redact-metrics.js';
import { redactSpan } from './redact-span.js';
import { createRedactor, type RedactionOptions, type Redactor } from './redactor.js';

type Batch = (ReadableSpan | ReadableLogRecord)[] | ResourceMetrics;

/** An exporter of any signal, or a metric reader, from any version of the SDK. */
type Outlet = { export(batch: never, done: never): unknown } | { collect(options?: never): Promise<unknown> };

const redactBatch = contained('Redacting a batch', (batch: Batch, redactor: Redactor): Batch => {
  if (!Array.isArray(batch)) return redactMetrics(batch, redactor);
  return batch.map((item) => ('events' in item ? redactSpan(item, redactor) : redactLog(item, redactor)));
});

/**
 * For an app with its own OpenTelemetry set-up. Makes a span, log or metric exporter, or a metric reader such
 * as `PrometheusExporter`, redact all that it sends, and returns it. Without `options`, the rules are `logger`'s.
 *
 * @example new NodeSDK({ traceExporter: withRedaction(new OTLPTraceExporter()) })
 */
export function withRedaction<T extends Outlet>(outlet: T, options?: RedactionOptions): T {
  const own = options && createRedactor(options);
  const redactor = (): Redactor => own ?? live.redactor;
  const { export: send, collect } = (outlet ?? {}) as { export?: unknown; collect?: unknown };

  if (typeof collect === 'function') {
    redactCollections(outlet as Pick<MetricReader, 'collect'>, redactor);
    return outlet;
  }
  if (typeof send !== 'function') {
    throw new TypeError(
      'withRedaction takes an exporter or a metric reader. For a span or log processor, wrap the exporter that you give to it.',
    );
  }
  return Object.assign(outlet, {
    export(batch: Batch, done: (result: ExportResult) => void): unknown {
      const redacted = redactBatch(batch, redactor());
      if (redacted) return send.call(outlet, redacted, done);
      return done({ code: ExportResultCode.FAILED, error: new Error('The batch could not be redacted.') });
    },
  });
}
