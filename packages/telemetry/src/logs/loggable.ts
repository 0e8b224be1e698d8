import { plainForm } from '../redaction/plain-form.js';

const MOST_DEPTH = 8;
const MOST_OBJECTS = 1000;

/**
 * Puts requests, responses, sockets, `Headers` and `Map`s in their plain form, wherever they are in `value`.
 * Only what holds one is copied. The fields in `skipped` are left for their serializers.
 */
export function loggable(value: unknown, skipped: object = {}): unknown {
  const parents: object[] = [];
  let room = MOST_OBJECTS;

  function convert(given: unknown): unknown {
    if (typeof given !== 'object' || given === null || ArrayBuffer.isView(given)) return given;
    if (parents.length >= MOST_DEPTH || room-- <= 0 || parents.includes(given)) return given;
    const plain = plainForm(given) as Record<string, unknown>;
    if (typeof plain.toJSON === 'function') return given;

    let copy: Record<string, unknown> | undefined;
    parents.push(given);
    for (const field of Object.keys(plain)) {
      if (parents.length === 1 && field in skipped) continue;
      const item = plain[field];
      const converted = convert(item);
      if (Object.is(converted, item)) continue;
      copy ??= Array.isArray(plain) ? (plain.slice() as never) : { ...plain };
      copy[field] = converted;
    }
    parents.pop();
    return copy ?? plain;
  }

  try {
    return convert(value);
  } catch {
    // A getter threw. pino has its own answer to that.
    return value;
  }
}
