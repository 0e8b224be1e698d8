import { isMainThread } from 'node:worker_threads';
import { trace, type ProxyTracerProvider } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { MetricReader } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { flushReporters } from '../errors/reporters.js';
import { takeAddedDestinations } from '../export/added-destinations.js';
import { flushExports } from '../export/flush.js';
import { withGroupingKey } from '../export/grouping-key.js';
import { exportBeforeExit } from '../export/last-export.js';
import { tellLosses, watchForLosses } from '../export/losses.js';
import { MetricsPush } from '../export/metric-readers.js';
import type { Outlets } from '../export/outlets.js';
import { prometheusReader } from '../export/prometheus.js';
import { ExportQueue } from '../export/queue.js';
import { Sender } from '../export/sender.js';
import { outletsToMainThread, receiveFromWorkers } from '../export/threads.js';
import { redactResource } from '../redaction/redact-origin.js';
import { muteSentryInstrumentations } from '../sentry/muted-spans.js';
import type { Destination, Signal } from '../settings/destinations.js';
import { live } from '../settings/live.js';
import type { StartOptions } from '../settings/options.js';
import { warnOfUnusedVariables } from '../settings/unused.js';
import { flushAtExit } from './exit.js';
import { provideLogging, provideMetrics, provideTracing } from './providers.js';
import type { Pipeline } from './running.js';

/** More places for telemetry to go. The testing entry listens here. */
export interface Taps extends Outlets {
  metrics: MetricReader[];
}

/** Joins the SDK's providers to the destinations, and sees to the last flush. */
export function startPipeline(
  resource: Resource,
  destinations: Destination[],
  options: StartOptions,
  taps?: Taps,
): Pipeline {
  warnOfUnusedVariables();
  const relay = taps ? undefined : outletsToMainThread();
  const to = (signal: Signal): Destination[] =>
    relay && signal !== 'metrics' ? [] : destinations.filter((destination) => destination.signal === signal);
  const spans = to('traces').map(
    (destination) => new ExportQueue<ReadableSpan>('spans', new Sender(destination)),
  );
  const logs = to('logs').map(
    (destination) => new ExportQueue<ReadableLogRecord>('logs', new Sender(destination)),
  );
  const outlets = relay ?? {
    spans: [...spans, ...(taps?.spans ?? [])],
    logs: [...logs, ...(taps?.logs ?? [])],
  };
  const metrics = to('metrics').flatMap((destination) => {
    const { kind, url } = destination;
    if (kind === 'prometheus') return [];
    const grouped =
      kind === 'pushgateway' ? withGroupingKey(url, redactResource(resource, live.redactor).attributes) : url;
    return new MetricsPush(new Sender({ ...destination, url: grouped }));
  });
  const scraped = to('metrics').filter(({ kind }) => kind === 'prometheus' && isMainThread);
  const readers = [...metrics.map(({ reader }) => reader), ...scraped.map(prometheusReader)];
  [...spans, ...logs, ...metrics].forEach(watchForLosses);

  takeAddedDestinations((destination) => {
    if (relay || taps || spans.some(({ sender }) => sender.destination.url === destination.url)) return;
    const queue = new ExportQueue<ReadableSpan>('spans', new Sender(destination));
    spans.push(queue);
    outlets.spans.push(queue);
    watchForLosses(queue);
  });

  const takeFromWorkers = receiveFromWorkers(outlets, resource);
  const spanProcessor = provideTracing(resource, outlets, options.spanProcessors);
  muteSentryInstrumentations((trace.getTracerProvider() as ProxyTracerProvider).getDelegate());
  provideLogging(resource, outlets);
  provideMetrics(resource, [...readers, ...(taps?.metrics ?? [])]);

  async function flush(): Promise<boolean> {
    takeFromWorkers();
    return flushExports({ spans, logs, metrics }, () =>
      Promise.allSettled([
        flushReporters(),
        ...(options.spanProcessors ?? []).map(async (own) => own.forceFlush()),
      ]),
    );
  }

  flushAtExit(flush, (hasLastMetrics) => {
    takeFromWorkers();
    exportBeforeExit({ spans, logs, metrics: hasLastMetrics ? [] : metrics });
    tellLosses();
  });
  return { spanProcessor, flush, sendSpans: () => Promise.all(spans.map((queue) => queue.flush())) };
}
