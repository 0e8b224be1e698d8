import { serialize } from 'node:v8';
import type { Attributes } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { ownFile } from '../own-file.cjs';
import { notice } from '../notices.js';
import type { Destination } from '../settings/destinations.js';
import { live } from '../settings/live.js';
import { packLog, packSpan, type PortableLog, type PortableSpan } from './portable.js';
import type { ExportQueue } from './queue.js';

export interface Parcel {
  destination: Destination;
  resource: Attributes;
  spans: PortableSpan[];
  logs: PortableLog[];
}

interface Leftovers {
  spans: ExportQueue<ReadableSpan>[];
  logs: ExportQueue<ReadableLogRecord>[];
  /** False when a flush has just waited for the collector in vain. */
  worthTrying: boolean;
}

/**
 * After `process.exit` or a crash, nothing asynchronous runs again, and the spans that explain the crash
 * are still in the queue. A short-lived child process exports them while this one waits.
 */
export function exportBeforeExit({ spans, logs, worthTrying }: Leftovers): void {
  const parcels = [
    ...spans.flatMap((queue) => parcelsOf(queue, (items) => ({ spans: items.map(packSpan), logs: [] }))),
    ...logs.flatMap((queue) => parcelsOf(queue, (items) => ({ spans: [], logs: items.map(packLog) }))),
  ];
  if (parcels.length === 0 || (worthTrying && deliver(parcels))) return;
  const count = (signal: 'spans' | 'logs'): number =>
    parcels.reduce((sum, parcel) => sum + parcel[signal].length, 0);
  notice(
    `The process ended with ${count('spans')} spans and ${count('logs')} log records that no collector confirmed.`,
  );
}

function parcelsOf<Item extends { resource: Resource }>(
  queue: ExportQueue<Item>,
  pack: (items: Item[]) => Pick<Parcel, 'spans' | 'logs'>,
): Parcel[] {
  const { destination } = queue.sender;
  const byResource = Map.groupBy(queue.takeUnconfirmed(), (item) => item.resource);
  return [...byResource].map(([{ attributes }, items]) => ({
    destination,
    resource: attributes,
    ...pack(items),
  }));
}

function deliver(parcels: Parcel[]): boolean {
  const courier = ownFile('export/courier.js');
  if (!courier) return false;
  const { status } = process.getBuiltinModule('node:child_process').spawnSync(process.execPath, [courier], {
    input: serialize(parcels),
    // NODE_OPTIONS may preload this package, or the app's own code.
    env: { ...process.env, NODE_OPTIONS: '' },
    stdio: ['pipe', 'inherit', 'inherit'],
    timeout: live.flushTimeoutMs,
    killSignal: 'SIGKILL',
  });
  return status === 0;
}
