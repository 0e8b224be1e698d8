import type { Resource } from '@opentelemetry/resources';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { contained, notice } from '../notices.js';
import { ownFile } from '../own-file.cjs';
import type { Destination } from '../settings/destinations.js';
import { live } from '../settings/live.js';
import { sizeOf } from './batch.js';
import type { Exports } from './flush.js';
import type { MetricsPush } from './metric-readers.js';
import {
  packLog,
  packMetrics,
  packResource,
  packSpan,
  type PortableLog,
  type PortableSpan,
} from './portable.js';
import type { ExportQueue } from './queue.js';
import type { Sender } from './sender.js';
import { countLost, ITEMS } from './tally.js';

export type PortableBatch =
  | { resource: Resource; spans: PortableSpan[] }
  | { resource: Resource; logs: PortableLog[] }
  | { metrics: ResourceMetrics };

/** All that is left for one destination. */
export interface Parcel {
  destination: Destination;
  /** By `Date.now()`: the end of a wait that the collector asked for, and when to give up. */
  notBefore: number;
  deadline: number;
  batches: PortableBatch[];
}

/** The courier writes one to file descriptor 3 for each batch that was answered or given up. */
export type Receipt = [parcel: number, accepted: number, settled: number];

interface Load {
  sender: Sender;
  size: number;
  pack(): PortableBatch[];
}

/**
 * After `process.exit` or a crash, nothing asynchronous runs again, and the spans that explain the crash
 * are still in the queue. A short-lived child process exports them while this one waits.
 */
export function exportBeforeExit({ spans, logs, metrics }: Exports): void {
  const startedAt = Date.now();
  // One that a flush has just waited for in vain is left out, and its items stay unconfirmed.
  const leftFor = (sender: Sender): number => sender.patience.leftOf(live.flushTimeoutMs);
  const isWorthTrying = ({ sender }: { sender: Sender }): boolean =>
    leftFor(sender) > live.flushTimeoutMs / 10;
  const loads = [
    ...spans.filter(isWorthTrying).map((queue) => loadOf(queue, packSpan, 'spans')),
    ...logs.filter(isWorthTrying).map((queue) => loadOf(queue, packLog, 'logs')),
    ...metrics.filter(isWorthTrying).flatMap((push) => metricsOf(push) ?? []),
  ].filter(({ size }) => size > 0);

  const parcels = loads.map(({ sender, pack }): Parcel => {
    const notBefore = Date.now() + sender.retries.holdMs;
    const deadline = startedAt + leftFor(sender);
    return {
      destination: sender.destination,
      notBefore,
      deadline,
      batches: notBefore < deadline ? pack() : [],
    };
  });
  const receipts = deliver(parcels) ?? [];

  const unanswered: string[] = [];
  for (const [index, { sender, size }] of loads.entries()) {
    const own = receipts.filter(([parcel]) => parcel === index);
    countLost(
      ITEMS[sender.destination.signal],
      own.reduce((rest, [, accepted]) => rest - accepted, size),
    );
    if (own.reduce((rest, [, , settled]) => rest - settled, size) > 0) unanswered.push(sender.subject);
  }
  if (unanswered.length > 0) notice(`The last export did not finish: ${unanswered.join('; ')}.`);
}

function loadOf<Item extends ReadableSpan | ReadableLogRecord>(
  queue: ExportQueue<Item>,
  packItem: (item: Item) => PortableSpan | PortableLog,
  field: 'spans' | 'logs',
): Load {
  const items = queue.takeUnconfirmed();
  const packOne = contained('Packing the last export', packItem);
  const pack = (): PortableBatch[] =>
    [...Map.groupBy(items, (item) => item.resource)].flatMap(([resource, group]) => {
      const packed = group.flatMap((item) => packOne(item) ?? []);
      const batches: unknown[] = [];
      while (packed.length > 0)
        batches.push({ resource: packResource(resource), [field]: packed.splice(0, queue.batchSize) });
      return batches as PortableBatch[];
    });
  return { sender: queue.sender, size: items.length, pack };
}

const metricsOf = contained('Collecting the last metrics', (push: MetricsPush): Load => {
  const batches = push.takeUnconfirmed();
  return {
    sender: push.sender,
    size: batches.reduce((sum, batch) => sum + sizeOf(batch), 0),
    pack: () => batches.map((batch) => ({ metrics: packMetrics(batch) })),
  };
});

const deliver = contained('The last export', (parcels: Parcel[]): Receipt[] => {
  const deadlines = parcels.filter(({ batches }) => batches.length > 0).map(({ deadline }) => deadline);
  const courier = deadlines.length > 0 && ownFile('export/courier.js');
  if (!courier) return [];
  const input = process.getBuiltinModule('node:v8').serialize(parcels);
  const { output } = process.getBuiltinModule('node:child_process').spawnSync(process.execPath, [courier], {
    input,
    // NODE_OPTIONS may preload this package, or the app's own code.
    env: { ...process.env, NODE_OPTIONS: '' },
    stdio: ['pipe', 'inherit', 'inherit', 'pipe'],
    timeout: Math.max(Math.ceil(Math.max(...deadlines) - Date.now()), 1),
    killSignal: 'SIGKILL',
  });
  const lines = String(output?.[3] ?? '')
    .split('\n')
    .slice(0, -1);
  return lines.map((line) => JSON.parse(line) as Receipt);
});
