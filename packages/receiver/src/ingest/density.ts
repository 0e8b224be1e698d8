import { HttpError } from '../http/errors.js';

const MAX_PARTS = 1_000_000;
const MAX_DEPTH = 16;
const LENGTH_DELIMITED = 2;
const FIXED_SIZES: Record<number, number> = { 1: 8, 5: 4 };

function countJsonParts(body: Buffer): number {
  let parts = 0;
  for (const opening of [0x7b, 0x5b]) {
    for (
      let at = body.indexOf(opening);
      at !== -1 && parts <= MAX_PARTS;
      at = body.indexOf(opening, at + 1)
    ) {
      parts++;
    }
  }
  return parts;
}

/** Walks the wire format without a schema. A string that does not parse as a message ends its own branch. */
function countProtobufParts(body: Buffer): number {
  let parts = 0;
  let at = 0;

  function varint(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = body[at++] ?? 0;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) break;
    }
    return value;
  }

  function walk(end: number, depth: number): void {
    while (at < end && parts <= MAX_PARTS) {
      const wireType = varint() % 8;
      if (wireType === 0) varint();
      else if (wireType !== LENGTH_DELIMITED) at += FIXED_SIZES[wireType] ?? 0;
      else {
        const partEnd = varint() + at;
        if (partEnd > end) return;
        parts++;
        if (depth < MAX_DEPTH) walk(partEnd, depth + 1);
        at = partEnd;
      }
    }
  }

  walk(body.length, 0);
  return parts;
}

/**
 * Two bytes on the wire can become an object of two hundred, so a body within the size limit could still
 * decode to gigabytes. This counts its parts first, without allocating.
 */
export function refuseIfTooDense(body: Buffer, encoding: 'json' | 'protobuf'): void {
  if (body.length <= MAX_PARTS * 2) return;
  if ((encoding === 'json' ? countJsonParts(body) : countProtobufParts(body)) > MAX_PARTS) {
    throw new HttpError(413, `The body has over ${MAX_PARTS} records and values. Send smaller batches.`);
  }
}
