import { createContextKey, isSpanContextValid, trace, TraceFlags } from '@opentelemetry/api';
import type { TextMapPropagator, TraceState } from '@opentelemetry/api';
import { isTracingSuppressed, parseTraceParent } from '@opentelemetry/core';

// W3C Trace Context, level 2. The SDK's propagator follows level 1: it loses the random flag, refuses keys that
// level 2 allows, and passes on the rest of a `tracestate` that is invalid.

const RANDOM = 0x02;
/** The trace whose caller set the random flag. The SDK does not hand that flag from a span to its children. */
const RANDOM_TRACE = createContextKey('spanlab.telemetry.random-trace');
const MEMBER = /^[a-z\d][\w*/@-]{0,255}=[\x20-\x2b\x2d-\x3c\x3e-\x7e]{0,255}[\x21-\x2b\x2d-\x3c\x3e-\x7e]$/;
const MOST_MEMBERS = 32;
const LONGEST_STATE = 1024;
const LONG_MEMBER = 128;

export const traceContextPropagator: TextMapPropagator = {
  fields: () => ['traceparent', 'tracestate'],

  inject(active, carrier, setter) {
    const ids = trace.getSpanContext(active);
    if (!ids || isTracingSuppressed(active) || !isSpanContextValid(ids)) return;
    const flags =
      (ids.traceFlags & TraceFlags.SAMPLED) | (active.getValue(RANDOM_TRACE) === ids.traceId ? RANDOM : 0);
    setter.set(carrier, 'traceparent', `00-${ids.traceId}-${ids.spanId}-0${flags}`);
    const state = ids.traceState?.serialize();
    if (state) setter.set(carrier, 'tracestate', state);
  },

  extract(active, carrier, getter) {
    const parent = joined(getter.get(carrier, 'traceparent'));
    // Node joins a repeated header with commas, and two parents are none.
    const ids = parent && !parent.includes(',') ? parseTraceParent(parent) : null;
    if (!ids) return active;
    const traceState = parseState(joined(getter.get(carrier, 'tracestate')));
    const continued = trace.setSpanContext(active, { ...ids, isRemote: true, traceState });
    return ids.traceFlags & RANDOM ? continued.setValue(RANDOM_TRACE, ids.traceId) : continued;
  },
};

function joined(header: unknown): string | undefined {
  return Array.isArray(header) ? header.join(',') : typeof header === 'string' ? header : undefined;
}

function parseState(header: string | undefined): TraceState | undefined {
  if (!header) return undefined;
  const members = header
    .split(',')
    .map((member) => member.trim())
    .filter(Boolean);
  if (members.length === 0 || members.length > MOST_MEMBERS || !members.every(isMember)) return undefined;
  const isFirst = (member: string, at: number): boolean =>
    members.findIndex((other) => keyOf(other) === keyOf(member)) === at;
  return stateOf(members.filter(isFirst));
}

function isMember(member: string): boolean {
  return MEMBER.test(member) && !/[A-Z]/.test(keyOf(member));
}

function keyOf(member: string): string {
  return member.slice(0, member.indexOf('='));
}

/** A state that is too long loses its long members first, and then its last, as the standard asks. */
function stateOf(given: string[]): TraceState {
  const members = given.slice(0, MOST_MEMBERS);
  while (members.join(',').length > LONGEST_STATE) {
    members.splice(
      members.findLastIndex((member) => member.length > LONG_MEMBER),
      1,
    );
  }
  const without = (key: string): string[] => members.filter((member) => keyOf(member) !== key);
  return {
    get: (key) => members.find((member) => keyOf(member) === key)?.slice(key.length + 1),
    set: (key, value) =>
      stateOf(isMember(`${key}=${value}`) ? [`${key}=${value}`, ...without(key)] : members),
    unset: (key) => stateOf(without(key)),
    serialize: () => members.join(','),
  };
}
