import type { Span } from '@spanlab/doctor';

export const endOf = (span: Span): number => span.startMs + span.durationMs;

/** The callers' spans of the calls that reached a partner, in order of their start. */
export function partnerCalls(spans: Span[]): Span[] {
  const callers = new Set(
    spans
      .filter((span) => span.service === 'partners' && span.kind === 'server')
      .map((span) => span.parentSpanId),
  );
  return spans.filter((span) => callers.has(span.spanId)).sort((a, b) => a.startMs - b.startMs);
}

export function databaseQueries(spans: Span[], system: 'mongodb' | 'postgresql'): Span[] {
  return spans.filter(({ attributes }) => attributes['db.system.name'] === system);
}

/** The most calls that can be picked so that each starts after the one before has ended. */
export function countRounds(calls: Span[]): number {
  let rounds = 0;
  let busyUntil = -Infinity;
  for (const call of calls.toSorted((a, b) => endOf(a) - endOf(b))) {
    // A span's start can be rounded to the millisecond.
    if (call.startMs < busyUntil - 2) continue;
    rounds++;
    busyUntil = endOf(call);
  }
  return rounds;
}
