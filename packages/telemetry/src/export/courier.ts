// The program that last-export.ts runs. It exports the parcels on its standard input, and exits with 0 if all arrived.
import { buffer } from 'node:stream/consumers';
import { deserialize } from 'node:v8';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { inForeground } from './background.js';
import type { Parcel } from './last-export.js';
import { unpackLog, unpackSpan } from './portable.js';
import { Sender } from './sender.js';

const BATCH_SIZE = 512;
/** The parent ends this process sooner. The limit is for one whose parent was killed. */
const LIMIT_MS = 60_000;

async function deliver(parcel: Parcel): Promise<void> {
  const resource = resourceFromAttributes(parcel.resource);
  const sender = new Sender(parcel.destination);
  const items = [
    ...parcel.spans.map((span) => unpackSpan(span, resource)),
    ...parcel.logs.map((record) => unpackLog(record, resource)),
  ];
  while (items.length > 0) {
    if (!(await new Promise((done) => sender.send(items.splice(0, BATCH_SIZE), done))))
      throw new Error('Not accepted');
  }
}

async function deliverAll(): Promise<void> {
  const parcels = deserialize(await buffer(process.stdin)) as Parcel[];
  const results = await Promise.allSettled(parcels.map(deliver));
  if (results.every(({ status }) => status === 'fulfilled')) process.exitCode = 0;
}

process.exitCode = 1;
void inForeground(deliverAll, LIMIT_MS);
