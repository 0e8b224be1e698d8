// The program that last-export.ts runs. It exports the parcels on its standard input, and writes a receipt for each batch.
import { writeSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { deserialize } from 'node:v8';
import { notice } from '../notices.js';
import { backgroundTimer, inForeground } from './background.js';
import type { Batch } from './batch.js';
import type { Parcel, PortableBatch, Receipt } from './last-export.js';
import { unpackLog, unpackSpan } from './portable.js';
import { Sender } from './sender.js';

const RECEIPTS = 3;
const MOST_IN_FLIGHT = 8;

function unpack(batch: PortableBatch): Batch {
  if ('metrics' in batch) return batch.metrics;
  if ('spans' in batch) return batch.spans.map((span) => unpackSpan(span, batch.resource));
  return batch.logs.map((record) => unpackLog(record, batch.resource));
}

function deliver({ destination, notBefore, deadline, batches }: Parcel, index: number): Promise<unknown> {
  if (batches.length === 0) return Promise.resolve();
  const sender = new Sender(destination);
  sender.retries.holdFor(notBefore - Date.now());

  async function sendInTurn(): Promise<void> {
    for (let batch; (batch = batches.shift());) {
      const receipt = await new Promise<Receipt>((resolve) =>
        sender.send(unpack(batch), ({ accepted, rejected, failed }) =>
          resolve([index, accepted, accepted + rejected + failed]),
        ),
      );
      writeSync(RECEIPTS, `${JSON.stringify(receipt)}\n`);
    }
  }

  return new Promise((end) => {
    backgroundTimer(() => end(false), deadline - Date.now());
    sender.retries.onHold.add(function giveUpIfTooLong() {
      if (Date.now() + sender.retries.holdMs < deadline) return;
      sender.retries.onHold.delete(giveUpIfTooLong);
      notice(`Export of ${sender.subject} failed: ${sender.trouble}.`);
      end(false);
    });
    void Promise.allSettled(Array.from({ length: MOST_IN_FLIGHT }, sendInTurn)).then(end);
  });
}

void inForeground(async () => {
  await Promise.allSettled((deserialize(await buffer(process.stdin)) as Parcel[]).map(deliver));
  // The console's last lines may still be on their way.
  process.stdout.write('', () => process.exit());
});
