import { isMainThread } from 'node:worker_threads';
import type { Resource } from '@opentelemetry/resources';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { MetricReader } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { flushReporters } from '../errors/reporters.js';
import { inForeground, keepExportSocketsInBackground } from '../export/background.js';
import { exportBeforeExit } from '../export/last-export.js';
import { pushingReader } from '../export/metric-readers.js';
import type { Outlets } from '../export/outlets.js';
import { prometheusReader } from '../export/prometheus.js';
import { ExportQueue } from '../export/queue.js';
import { Sender } from '../export/sender.js';
import { outletsToMainThread, receiveFromWorkers } from '../export/threads.js';
import { warnOnce } from '../notices.js';
import type { Destination, Signal } from '../settings/destinations.js';
import { live } from '../settings/live.js';
import type { StartOptions } from '../settings/options.js';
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
  const readers = to('metrics').flatMap((destination) => {
    if (destination.kind !== 'prometheus') return pushingReader(new Sender(destination));
    return isMainThread ? prometheusReader(destination) : [];
  });

  keepExportSocketsInBackground();
  const takeFromWorkers = receiveFromWorkers(outlets, resource);
  const spanProcessor = provideTracing(resource, outlets, options.spanProcessors);
  provideLogging(resource, outlets);
  provideMetrics(resource, [...readers, ...(taps?.metrics ?? [])]);

  async function flushAll(): Promise<unknown> {
    takeFromWorkers();
    const others = [flushReporters(), ...(options.spanProcessors ?? []).map(async (own) => own.forceFlush())];
    await Promise.allSettled([...spans, ...logs].map((queue) => queue.flush()));
    // Metrics go last, so that they count the drops of this flush.
    return Promise.allSettled([...others, ...readers.map((reader) => reader.forceFlush())]);
  }

  async function flush(): Promise<boolean> {
    const inTime = await inForeground(flushAll, live.flushTimeoutMs);
    if (!inTime)
      warnOnce('flush', `A flush gave up after ${live.flushTimeoutMs} ms: the collector did not answer.`);
    return (collectorAnswers = inTime);
  }

  let collectorAnswers = true;
  flushAtExit(flush, () => {
    takeFromWorkers();
    exportBeforeExit({ spans, logs, worthTrying: collectorAnswers });
  });
  return { spanProcessor, flush };
}
