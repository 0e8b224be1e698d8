import { z } from 'zod';
import { HttpError, validateJson } from '../http/errors.js';

const NEWLINE = 0x0a;
const MAX_ITEMS = 1000;

const envelopeHeader = z.object({ event_id: z.string().max(64).nullish() });
const itemHeader = z.object({ type: z.string(), length: z.int().min(0).nullish() });

export interface Envelope {
  eventId?: string;
  items: { type: string; payload: Buffer }[];
}

/**
 * Splits a Sentry envelope: a header line, then a header line and a payload for each item.
 * `parseEnvelope` of @sentry/core misreads an empty payload and accepts one that is cut off.
 */
export function splitEnvelope(body: Buffer): Envelope {
  let at = 0;

  function take(length?: number | null): Buffer {
    const lineEnd = length == null ? body.indexOf(NEWLINE, at) : at + length;
    if (lineEnd > body.length) {
      throw new HttpError(
        400,
        `The envelope is cut off: the item at byte ${at} should have ${length} bytes.`,
      );
    }
    const part = body.subarray(at, lineEnd === -1 ? body.length : lineEnd);
    at += part.length + 1;
    return part;
  }

  const header = validateJson(envelopeHeader, take(), "The envelope's header");
  const items: Envelope['items'] = [];
  while (at < body.length) {
    if (body[at] === NEWLINE) {
      at++;
      continue;
    }
    if (items.length === MAX_ITEMS)
      throw new HttpError(413, `An envelope may have at most ${MAX_ITEMS} items.`);
    const { type, length } = validateJson(itemHeader, take(), `The header of item ${items.length + 1}`);
    items.push({ type, payload: take(length) });
  }
  return { eventId: header.event_id ?? undefined, items };
}
