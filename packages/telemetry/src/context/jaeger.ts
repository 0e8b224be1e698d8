import { isSpanContextValid, propagation, trace, TraceFlags } from '@opentelemetry/api';
import type { Context, TextMapGetter, TextMapPropagator } from '@opentelemetry/api';
import { isTracingSuppressed } from '@opentelemetry/core';

// The format of Jaeger's own clients. The SDK dropped its propagator for it in version 3.

const HEADER = 'uber-trace-id';
const BAGGAGE = 'uberctx-';
/** Trace id, span id, the unused parent id, and flags. Ids may lack their leading zeros. */
const FORMAT = /^([\da-f]{1,32}):([\da-f]{1,16}):[\da-f]{1,16}:([\da-f]{1,2})$/;
const SAMPLED_OR_DEBUG = 0x03;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
/** The limits of W3C baggage. */
const MOST_ENTRIES = 180;
const MOST_BYTES = 8192;

export const jaegerPropagator: TextMapPropagator = {
  fields: () => [HEADER],

  inject(active, carrier, setter) {
    if (isTracingSuppressed(active)) return;
    const ids = trace.getSpanContext(active);
    if (ids && isSpanContextValid(ids))
      setter.set(carrier, HEADER, `${ids.traceId}:${ids.spanId}:0:0${ids.traceFlags & TraceFlags.SAMPLED}`);
    const entries = (propagation.getBaggage(active)?.getAllEntries() ?? [])
      .filter(([key]) => HEADER_NAME.test(key))
      .map(([key, { value }]): Entry => [key.toLowerCase(), encodeURIComponent(value.toWellFormed())]);
    for (const [key, value] of bounded(entries)) setter.set(carrier, BAGGAGE + key, value);
  },

  extract(active, carrier, getter) {
    const withBaggage = extractBaggage(active, carrier, getter);
    const [, traceId, spanId, flags] = FORMAT.exec(read(getter.get(carrier, HEADER)).toLowerCase()) ?? [];
    if (!traceId || !spanId || !flags) return withBaggage;
    const ids = {
      traceId: traceId.padStart(32, '0'),
      spanId: spanId.padStart(16, '0'),
      traceFlags: Number.parseInt(flags, 16) & SAMPLED_OR_DEBUG ? TraceFlags.SAMPLED : TraceFlags.NONE,
      isRemote: true,
    };
    // When `traceparent` named the same span, it also brought a `tracestate`.
    const isKnown = trace.getSpanContext(active)?.spanId === ids.spanId;
    return isSpanContextValid(ids) && !isKnown ? trace.setSpanContext(withBaggage, ids) : withBaggage;
  },
};

type Entry = [key: string, value: string];

function extractBaggage(active: Context, carrier: unknown, getter: TextMapGetter): Context {
  const entries = getter
    .keys(carrier)
    .filter((name) => name.length > BAGGAGE.length && name.toLowerCase().startsWith(BAGGAGE))
    .map((name): Entry => [name.slice(BAGGAGE.length), read(getter.get(carrier, name))]);
  if (entries.length === 0) return active;
  let baggage = propagation.getBaggage(active) ?? propagation.createBaggage();
  for (const [key, value] of bounded(entries)) baggage = baggage.setEntry(key, { value });
  return propagation.setBaggage(active, baggage);
}

function bounded(entries: Entry[]): Entry[] {
  let room = MOST_BYTES;
  return entries
    .slice(0, MOST_ENTRIES)
    .filter(([key, value]) => (room -= BAGGAGE.length + key.length + value.length) >= 0);
}

/** Jaeger's clients percent-encode what they put in an HTTP header. */
function read(header: string | string[] | undefined): string {
  const text = String([header].flat()[0] ?? '');
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
