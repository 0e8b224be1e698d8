import type { HrTime } from '@opentelemetry/api';
import { millisToHrTime } from '@opentelemetry/core';

// JavaScript has more values than OTLP, and a receiver refuses a whole batch for one that it cannot read.
// Each function returns what it was given when that is valid already, which is nearly always.

/** Protobuf parsers stop at 100 levels, and each level of a map takes three. */
const MOST_DEPTH = 20;
/** An object can be reached by many paths, so depth alone does not bound the work. */
const MOST_PARTS = 100_000;
/** Receivers hold nanoseconds in a signed 64-bit integer. */
const LAST_SECOND = 9_223_372_035;

/** What an encoding puts in place of the values that it cannot write as they are. */
export interface Dialect {
  /** For NaN, the infinities and integers beyond 2^53. */
  oddNumber?(value: number): string;
  /** For an attribute that is a map, a list or bytes. */
  structure?(value: object): unknown;
}

export function validText(value: unknown): string {
  if (typeof value === 'string') return value.toWellFormed();
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

export function validAttributes<T extends object | undefined>(attributes: T, dialect: Dialect): T {
  for (const key in attributes) {
    if (key.isWellFormed() && isPlain((attributes as Record<string, unknown>)[key])) continue;
    const entries = Object.entries(attributes).map(([name, given]) => {
      const value = validValue(given, dialect);
      const isStructure = typeof value === 'object' && value !== null;
      return [name.toWellFormed(), isStructure && dialect.structure ? dialect.structure(value) : value];
    });
    return Object.fromEntries(entries) as T;
  }
  return attributes;
}

function isPlain(value: unknown): boolean {
  if (typeof value === 'string') return value.isWellFormed();
  return typeof value === 'number' ? Math.abs(value) <= Number.MAX_SAFE_INTEGER : typeof value === 'boolean';
}

export function validValue(root: unknown, dialect: Dialect): unknown {
  if (isPlain(root)) return root;
  const path: object[] = [];
  let parts = 0;

  function valid(value: unknown): unknown {
    if (value == null || isPlain(value)) return value;
    if (typeof value === 'string') return value.toWellFormed();
    if (typeof value === 'number') return dialect.oddNumber?.(value) ?? value;
    if (typeof value === 'bigint') return isPlain(Number(value)) ? Number(value) : String(value);
    // This runs after redaction, so it turns nothing into text that the redactor has not read.
    if (typeof value !== 'object') return `[${typeof value}]`;
    if (path.includes(value)) return '[circular]';
    if (path.length >= MOST_DEPTH) return '[nested too deeply]';
    path.push(value);
    try {
      return validObject(value);
    } catch {
      return '[unreadable]';
    } finally {
      path.pop();
    }
  }

  function validObject(value: object): unknown {
    if (value instanceof Uint8Array) return value;
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString();
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    parts += (keys ?? (value as unknown[])).length;
    if (parts > MOST_PARTS) return '[too large]';
    if (!keys) return Array.from(value as unknown[], valid);
    return Object.fromEntries(keys.map((key) => [key.toWellFormed(), valid(Reflect.get(value, key))]));
  }

  return valid(root);
}

/** Nothing for an invalid date, or for one before 1970 or after 2262. */
export function validTime(time: HrTime): HrTime | undefined {
  const [seconds, nanos] = time;
  const isWhole = Number.isInteger(seconds) && Number.isInteger(nanos) && nanos >= 0 && nanos < 1e9;
  if (isWhole) return seconds >= 0 && seconds <= LAST_SECOND ? time : undefined;
  const spare = Math.round((seconds % 1) * 1e9 + nanos);
  if (!Number.isSafeInteger(spare)) return undefined;
  const carried = Math.floor(spare / 1e9);
  return validTime([Math.trunc(seconds) + carried, spare - carried * 1e9]);
}

export function now(): HrTime {
  return millisToHrTime(Date.now());
}

export function isBetween(value: unknown, least: number, most: number): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}
