import type { Context } from 'hono';
import { z } from 'zod';
import { validate } from '../http/errors.js';
import type { Entry } from '../store/entry.js';
import type { TraceWindow } from '../store/window.js';

export const words = z.string().max(1024).optional();
const amount = z.coerce.number().min(0).optional();

export function count(fallback: number, max: number): z.ZodType<number> {
  return z.coerce.number().int().min(1).max(max).default(fallback);
}

/** An empty value counts as absent, since that is how a form sends a blank field. */
export function readQuery<T>(schema: z.ZodType<T>, c: Context): T {
  const query = new URL(c.req.url).searchParams;
  return validate(schema, Object.fromEntries([...query].filter(([, value]) => value !== '')), 'The query');
}

export const search = z.object({
  service: words,
  route: words,
  minDurationMs: amount,
  error: z.stringbool().optional(),
  text: words,
  sinceMs: amount,
  fromMs: amount,
  toMs: amount,
});

export type Search = z.infer<typeof search>;

/** The fields of a record that a person wrote or would read. Ids, times and enums would match by accident. */
const SEARCHED = ['name', 'service', 'statusMessage', 'body', 'message', 'type', 'attributes', 'tags'];

function valueHas(value: unknown, needle: string): boolean {
  if (value == null) return false;
  if (typeof value !== 'object') return String(value).toLowerCase().includes(needle);
  if (Array.isArray(value)) return value.some((item) => valueHas(item, needle));
  return valueHas(Object.entries(value), needle);
}

/** `needle` is in lower case. */
export function recordHas(record: object, needle: string): boolean {
  const fields = record as Record<string, unknown> & { events?: object[] };
  return (
    SEARCHED.some((name) => valueHas(fields[name], needle)) ||
    fields.spanId === needle ||
    (fields.events ?? []).some((event) => recordHas(event, needle))
  );
}

function entryHas(window: TraceWindow, entry: Entry, needle: string): boolean {
  // A short number or word would match the middle of some id by chance.
  if (needle.length >= 7 && entry.traceId.includes(needle)) return true;
  const escaped = JSON.stringify(needle).slice(1, -1);
  return entry.chunks.some((chunk) => {
    const text = window.text(chunk);
    // Looking in the raw JSON first spares parsing nearly every chunk.
    if (!text.toLowerCase().includes(escaped)) return false;
    return (JSON.parse(text) as object[]).some((record) => recordHas(record, needle));
  });
}

/** The entries that match, the last to arrive first. Some hold only log lines or error reports. */
export function* find(window: TraceWindow, wanted: Search): Generator<Entry> {
  const { service, route, minDurationMs = 0, error, sinceMs = 0, fromMs = 0, toMs = Infinity } = wanted;
  const needle = wanted.text?.trim().toLowerCase();
  for (const entry of window.newestFirst()) {
    if (entry.startMs < sinceMs || entry.durationMs < minDurationMs) continue;
    if (entry.startMs > toMs || entry.startMs + entry.durationMs < fromMs) continue;
    if (service !== undefined && !entry.services.includes(service)) continue;
    if (route !== undefined && !entry.routes.includes(route)) continue;
    if (error !== undefined && error !== entry.errorCount > 0) continue;
    if (!needle || entryHas(window, entry, needle)) yield entry;
  }
}
