import { memoize } from '../memoize.js';
import { hideAssignments } from './assignments.js';
import { isCardNumber } from './card-numbers.js';
import { hideShapes, REDACTED } from './patterns.js';
import { secretKeyTest } from './secret-keys.js';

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

export interface Redactor {
  text(text: string): string;
  /** Redacts a value under its key. Lists and objects are copied, never changed. */
  value(key: string, value: unknown): unknown;
}

const MOST_DEPTH = 12;
const CUT = '…[cut]';
/** Most values have nothing that any built-in pattern could match, and this one test clears them. */
const WORTH_SCANNING = /[@=:%+]|\d{4}|eyJ|bearer/i;
const SMALLEST_CARD = 4e12;

export const NO_REDACTION: Redactor = { text: (text) => text, value: (_key, value) => value };

export function createRedactor(options: RedactionOptions = {}): Redactor {
  const { keys = [], allow = [], maxLength = 4096 } = options;
  const isSecretKey = secretKeyTest(keys);
  const allowed = new Set(allow);
  const patterns = (options.patterns ?? []).map(
    (own) => new RegExp(own, `${own.flags.replace(/[gy]/g, '')}g`),
  );

  // Routes, queries and user agents come again and again.
  const scan = memoize((input) => hideShapes(hideAssignments(input, isSecretKey)), 1000, 1024);

  function text(input: string): string {
    let output = input.length > maxLength ? cut(input, maxLength) : input;
    if (WORTH_SCANNING.test(output)) output = scan(output);
    for (const pattern of patterns) output = output.replace(pattern, REDACTED);
    return input.length > maxLength ? output + CUT : output;
  }

  function value(key: string, input: unknown, depth = 0): unknown {
    if (input == null || typeof input === 'boolean' || (allowed.size > 0 && allowed.has(key))) return input;
    if (isSecretKey(key)) return REDACTED;
    if (typeof input === 'string') return text(input);
    if (typeof input === 'number')
      return input >= SMALLEST_CARD && isCardNumber(String(input)) ? REDACTED : input;
    if (typeof input !== 'object' || ArrayBuffer.isView(input)) return input;
    if (depth >= MOST_DEPTH) return '[nested too deeply]';
    if (Array.isArray(input)) return input.map((item) => value(key, item, depth + 1));
    return Object.fromEntries(
      Object.entries(input).map(([name, item]) => [
        text(name),
        value(key ? `${key}.${name}` : name, item, depth + 1),
      ]),
    );
  }

  return { text, value };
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
