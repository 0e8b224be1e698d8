import { memoize } from '../memoize.js';
import { hideAssignments } from './assignments.js';
import { isCardNumber } from './card-numbers.js';
import { hideEchoedValues } from './database-errors.js';
import { bytesOf, hideInEncodedParts, holdsSecret, shortBytesAsText } from './encodings.js';
import { hideNamedValues, nameBefore, namesBeside } from './named-values.js';
import { hideShapes, REDACTED } from './patterns.js';
import { plainForm } from './plain-form.js';
import { withoutQueryValues } from './query-fields.js';
import { isHarmless, keyJudge } from './secret-keys.js';

export interface RedactionOptions {
  /** More secret keys and query parameters. `dateOfBirth` also covers `user.date_of_birth`. */
  keys?: string[];
  /** More shapes to hide. They run on every text, so keep them linear. */
  patterns?: RegExp[];
  /** Exact attribute names and log fields that are never redacted. */
  allow?: string[];
  /** Longer texts are cut. Default: 4096 characters. */
  maxLength?: number;
}

type Fields = Record<string, unknown>;

export interface Redactor {
  text(text: string): string;
  /** As `text`, but never cut: for what identifies an attribute, a metric or a service. */
  name(text: string): string;
  /** Redacts a value under its key, beside the other fields of `holder`. Lists and objects are copied. */
  value(key: string, value: unknown, holder?: Fields): unknown;
  /** Whether the value under this key is never redacted. */
  allows(key: string): boolean;
}

const MOST_DEPTH = 12;
const MOST_OBJECTS = 50_000;
const MOST_BYTES = 65_536;
const MOST_DECODINGS = 2;
const CUT = '…[cut]';
/** Most values have nothing that any built-in pattern could match, and this one test clears them. */
const WORTH_SCANNING = /[@=:%+"'(<]|--|\d{4}|[\w~-]{15}|eyJ|b(?:earer|asic) /i;
const SMALLEST_CARD = 4e12;

export const NO_REDACTION: Redactor = {
  text: (text) => text,
  name: (text) => text,
  value: (_key, value) => value,
  allows: () => true,
};

export function createRedactor(options: RedactionOptions = {}): Redactor {
  const { keys = [], allow = [], maxLength = 4096 } = options;
  const judge = keyJudge(keys);
  const allowed = new Set(allow);
  const patterns = (options.patterns ?? []).map(
    (own) => new RegExp(own, `${own.flags.replace(/[gy]/g, '')}g`),
  );

  function scan(input: string, decodings = 0): string {
    const output = hideShapes(hideAssignments(hideNamedValues(hideEchoedValues(input), judge), judge));
    return decodings < MOST_DECODINGS
      ? hideInEncodedParts(output, (part) => scan(part, decodings + 1))
      : output;
  }
  // Routes, queries and user agents come again and again.
  const scanOnce = memoize((input) => scan(input), 1000, 1024);

  function name(input: string): string {
    let output = WORTH_SCANNING.test(input) ? scanOnce(input) : input;
    for (const pattern of patterns) output = output.replace(pattern, REDACTED);
    return output;
  }

  function text(input: string): string {
    return input.length > maxLength ? name(cut(input, maxLength)) + CUT : name(input);
  }

  const safeField = memoize(text, 2000, 256);

  /** The objects above the one in hand, and how many more may be visited. */
  interface Walk {
    parents: object[];
    room: number;
  }

  function value(key: string, input: unknown, names?: string[], walk?: Walk): unknown {
    if (input == null || typeof input === 'boolean' || (allowed.size > 0 && allowed.has(key))) return input;
    if (isHidden(key, input) || names?.some((given) => isHidden(given, input))) return REDACTED;
    if (typeof input === 'string') return text(input);
    if (typeof input === 'number' || typeof input === 'bigint')
      return input >= SMALLEST_CARD && isCardNumber(String(input)) ? REDACTED : input;
    if (typeof input !== 'object') return input;

    walk ??= { parents: [], room: MOST_OBJECTS };
    if (walk.parents.includes(input)) return '[Circular]';
    if (walk.parents.length >= MOST_DEPTH) return '[nested too deeply]';
    if (walk.room-- <= 0) return '[too many values]';
    walk.parents.push(input);
    const copy = inside(key, input, walk);
    walk.parents.pop();
    return copy;
  }

  function inside(key: string, input: object, walk: Walk): unknown {
    const bytes = bytesOf(input);
    if (bytes) {
      if (bytes.length > MOST_BYTES) return `[${bytes.length} bytes]`;
      return holdsSecret(bytes, name) ? REDACTED : input;
    }
    const plain = plainForm(input);
    if (Array.isArray(plain)) {
      // undici keeps raw headers as buffers.
      const readable = typeof plain[0] === 'object' ? plain.map(shortBytesAsText) : plain;
      return plain.map((item, at) => {
        const given = nameBefore(readable, at, key);
        return value(key, item, given ? [given] : undefined, walk);
      });
    }
    const prefix = key ? `${key}.` : '';
    const fields = withoutQueryValues(plain as Fields, (field) => allowed.has(prefix + field));
    const copy: Fields = {};
    for (const field of Object.keys(fields)) {
      const redacted = value(prefix + field, fields[field], namesBeside(fields, field), walk);
      if (field === '__proto__') Object.defineProperty(copy, field, { value: redacted, enumerable: true });
      else copy[safeField(field)] = redacted;
    }
    return copy;
  }

  function isHidden(key: string, input: unknown): boolean {
    const kind = judge(key);
    // The fields of `auth: { method, password }` are judged by their own names.
    if (
      kind === 'doubtful' &&
      typeof input === 'object' &&
      !Array.isArray(input) &&
      !bytesOf(input as object)
    )
      return false;
    return kind !== 'plain' && !holdsMeasurement(key, input, 0);
  }

  /** An object under a secret key goes whole, unless that would take a count or a duration with it. */
  function holdsMeasurement(key: string, input: unknown, depth: number): boolean {
    if (typeof input === 'string') return judge(key) !== 'plain' && isHarmless(judge(key), input);
    if (typeof input === 'number' || typeof input === 'bigint') return isHarmless(judge(key), input);
    if (typeof input !== 'object' || input === null || depth >= 3 || ArrayBuffer.isView(input)) return false;
    if (Array.isArray(input))
      return judge(key) === 'measurement' && input.every((item) => typeof item === 'number');
    return Object.entries(input).some(([field, item]) =>
      holdsMeasurement(`${key}.${field}`, item, depth + 1),
    );
  }

  return {
    text,
    name,
    value: (key, input, holder) => value(key, input, holder && namesBeside(holder, key)),
    allows: (key) => allowed.has(key),
  };
}

/** Also drops the word or number that the cut went through: half an email or card matches no pattern. */
function cut(text: string, length: number): string {
  const from = Math.max(0, length - Math.min(256, length >> 1));
  const tail = text.slice(from, length);
  let end = tail.length;
  while (end > 0 && /[^\s"',;&]/.test(tail.charAt(end - 1))) end--;
  while (end > 0 && /[\d ()+-]/.test(tail.charAt(end - 1))) end--;
  return (text.slice(0, from) + tail.slice(0, end)).toWellFormed();
}
