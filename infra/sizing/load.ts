import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { spansIn } from './wire.ts';

/** A load that nobody stops ends by itself. */
const MAX_SECONDS = 600;

export interface SentSpan {
  traceId: string;
  spanId: string;
  failed: boolean;
  /** By `performance.now()`. */
  sentAt: number;
}

export interface Ledger {
  /** What the router answered 200 to. */
  acknowledged: SentSpan[];
  /** How many spans it did not. They are not sent again. */
  refused: number;
}

export interface Load {
  uploads: Buffer[];
  spansPerSecond: number;
}

/** Replays the uploads to the router, with new ids and times in each round, for as long as `during` runs. */
export async function underLoad(
  routerUrl: string,
  load: Load,
  during: () => Promise<unknown>,
): Promise<Ledger> {
  const ledger: Ledger = { acknowledged: [], refused: 0 };
  const startedAt = performance.now();
  let wanted = true;

  async function replay(): Promise<void> {
    let sent = 0;
    while (wanted && sent < MAX_SECONDS * load.spansPerSecond) {
      for (const { body, spans } of newRound(load.uploads)) {
        await sleep(Math.max(0, startedAt + (1000 * sent) / load.spansPerSecond - performance.now()));
        const sentAt = performance.now();
        if (await isAcknowledged(routerUrl, body)) {
          for (const span of spans) ledger.acknowledged.push({ ...span, sentAt });
        } else ledger.refused += spans.length;
        sent += spans.length;
      }
    }
  }

  const replaying = replay();
  try {
    await during();
  } finally {
    wanted = false;
    await replaying;
  }
  return ledger;
}

function newRound(uploads: Buffer[]): { body: Buffer; spans: Omit<SentSpan, 'sentAt'>[] }[] {
  // One mask for the round, so that the spans of a trace still name each other.
  const mask = randomBytes(16);
  let shift: bigint | undefined;
  return uploads.map((upload) => {
    const body = Buffer.from(upload);
    const spans = spansIn(body).map(({ traceId, spanId, ids, times, failed }) => {
      for (const id of ids) id.forEach((byte, index) => (id[index] = byte ^ mask.readUInt8(index)));
      for (const time of times) {
        shift ??= BigInt(Date.now()) * 1_000_000n - time.readBigUInt64LE();
        time.writeBigUInt64LE(time.readBigUInt64LE() + shift);
      }
      return { traceId: traceId.toString('hex'), spanId: spanId.toString('hex'), failed };
    });
    return { body, spans };
  });
}

async function isAcknowledged(routerUrl: string, body: Buffer): Promise<boolean> {
  try {
    const response = await fetch(`${routerUrl}/v1/traces`, {
      method: 'POST',
      headers: { 'content-type': 'application/x-protobuf', 'content-encoding': 'gzip' },
      body: gzipSync(body, { level: 1 }),
      signal: AbortSignal.timeout(10_000),
    });
    await response.bytes();
    return response.ok;
  } catch {
    return false;
  }
}
