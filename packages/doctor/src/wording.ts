import { scrub } from './conventions/secrets.js';

// eslint-disable-next-line no-control-regex -- these would move a terminal's cursor or reorder its text
const CONTROL = /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]+/g;
const SCRUBBED_LENGTH = 4096;

/** Text from the input, made fit to print: no secrets, no control characters, and at most `width` long. */
export function printable(text: string, width = 120): string {
  const clean = scrub(text.slice(0, SCRUBBED_LENGTH)).replace(CONTROL, ' ');
  return clean.length > width ? `${clean.slice(0, width - 1).toWellFormed()}…` : clean;
}

export function quoted(text: string): string {
  return `\`${printable(text)}\``;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  if (count === 1 && one === 'time') return 'once';
  // The first use of Intl costs tens of milliseconds.
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}

export function duration(ms: number): string {
  if (ms >= 999.5) return `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`;
  return `${ms.toFixed(ms < 9.95 ? 1 : 0)} ms`;
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}
