import { InputError } from '../../input-error.js';
import { text } from '../fields.js';

const INSTANT = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)? ?(Z|[+-]\d\d:?\d\d)/;

/** RFC 3339, or a time as Go prints it, in microseconds. `Date` alone would keep only milliseconds. */
export function instantMicros(value: unknown, name: string): number {
  const [, day, time, fraction = '', zone] = INSTANT.exec(text(value)) ?? [];
  const wholeMs = Date.parse(`${day}T${time}${zone}`);
  if (Number.isNaN(wholeMs)) throw new InputError(`${name} should be a date and a time`);
  return Math.max(0, wholeMs * 1000 + Math.round(Number(`0${fraction}`) * 1e6));
}

export function timesOf(startMicros: number, endMicros: number): { startMs: number; durationMs: number } {
  return { startMs: startMicros / 1000, durationMs: Math.max(0, endMicros - startMicros) / 1000 };
}
