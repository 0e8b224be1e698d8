import { hasStall, stallMsOf } from '../../conventions/stalls.js';
import { groupBy } from '../../group-by.js';
import { ownPlaceIn } from '../../location/location.js';
import type { Attributes, CodeLocation, LogRecord, Span } from '../../model.js';
import type { Request } from '../../requests/request.js';
import { endOf, type SpanNode } from '../../trace/tree.js';
import { counted, duration, quoted } from '../../wording.js';
import { countEarly } from '../instrumentation/timeline.js';
import { costIn, type Rule, type Sighting } from '../rule.js';

/** Requests that start this soon after a stall, or after the one before, were queued behind it. */
const BACKLOG_GAP_MS = 10;
/** How far from a stall a victim's span may start. */
const LONGEST_REQUEST_MS = 30_000;
/** A stall's log line is written this close to its end. */
const SAME_STALL_MS = 50;
/** Span times are rounded, so an overlap shorter than this shows nothing. */
const LEAST_WAIT_MS = 5;
const LEAST_NAMELESS_CPU_MS = 250;

interface Stall {
  service: string;
  startMs: number;
  durationMs: number;
  cpuMs: number;
  location?: CodeLocation;
  traceId?: string;
  /** Absent for a stall that only a log line tells of. */
  guilty?: { node: SpanNode; request: Request };
}

/** One request, as a possible victim. */
interface Served {
  span: Span;
  /** When its caller sent it. A request that waits in the socket has no span of its own yet. */
  sentMs?: number;
}

/**
 * Ignores stalls with no stack and under 250 ms of CPU. A stall with no stack, or that no request waited for, is a
 * warning. A request waited if its span or its caller's overlaps the stall, or if it starts in the burst after it.
 */
export const blockedEventLoop: Rule<{ minMs: number }> = {
  id: 'blocked-event-loop',
  severity: 'error',
  lab: 'blocked-event-loop',
  thresholds: { minMs: 50 },
  watch({ spans, logs }, { minMs }) {
    const logged = logs.filter(({ attributes }) => stallMsOf(attributes) >= Math.max(minMs, 1));
    const services = new Set([...logged, ...spans.filter(hasStall)].map(({ service }) => service));
    if (services.size === 0) return {};
    const stalls: Stall[] = [];
    const served: Served[] = [];
    return {
      see({ all }): void {
        for (const request of all) {
          if (!services.has(request.root.span.service)) continue;
          if (!request.isJob) served.push(servedOf(request.root));
          stalls.push(...stallsIn(request).filter(({ durationMs }) => durationMs >= minMs));
        }
      },
      end: () => sightingsOf([...stalls, ...onlyLogged(logged, stalls)], served),
    };
  },
};

function servedOf({ span, parent }: SpanNode): Served {
  if (parent?.span.kind !== 'client') return { span };
  // The two clocks may differ, but it cannot have waited for longer than the caller did.
  const earliestMs = span.startMs - Math.max(0, parent.span.durationMs - span.durationMs);
  return { span, sentMs: Math.min(Math.max(parent.span.startMs, earliestMs), span.startMs) };
}

function stallOf({ service, traceId }: Span | LogRecord, startMs: number, attributes: Attributes): Stall {
  return {
    service,
    traceId,
    startMs,
    durationMs: stallMsOf(attributes),
    cpuMs: Number(attributes['nodejs.eventloop.stall.cpu_ms']),
    location: ownPlaceIn(attributes),
  };
}

function stallsIn(request: Request): Stall[] {
  return request.nodes.flatMap((node) =>
    node.span.events
      .filter(({ attributes }) => stallMsOf(attributes) > 0)
      .map(({ timeMs, attributes }) => ({
        ...stallOf(node.span, timeMs, attributes),
        guilty: { node, request },
      })),
  );
}

function onlyLogged(logs: LogRecord[], onSpans: Stall[]): Stall[] {
  const byTrace = groupBy(onSpans, ({ traceId = '' }) => traceId);
  const isOnSpan = ({ traceId = '', timeMs }: LogRecord): boolean =>
    (byTrace.get(traceId) ?? []).some((stall) => Math.abs(endOf(stall) - timeMs) <= SAME_STALL_MS);
  return logs
    .filter((log) => !isOnSpan(log))
    .map((log) => stallOf(log, log.timeMs - stallMsOf(log.attributes), log.attributes));
}

function processOf({ service, resource }: Span): string {
  return JSON.stringify([
    service,
    resource['service.instance.id'],
    resource['host.name'],
    resource['process.pid'],
  ]);
}

function* sightingsOf(stalls: Stall[], served: Served[]): Iterable<Sighting> {
  served.sort((a, b) => a.span.startMs - b.span.startMs);
  const byProcess = groupBy(served, ({ span }) => processOf(span));

  /** A log line does not say which replica wrote it. */
  function neighbours({ service, guilty }: Stall): Served[] {
    if (guilty) return byProcess.get(processOf(guilty.node.span)) ?? [];
    const replicas = [...byProcess.values()].filter(([first]) => first?.span.service === service);
    return replicas.length === 1 ? (replicas[0] ?? []) : [];
  }

  const keyOf = ({ location }: Stall): string => `${location?.file ?? ''} ${location?.function ?? ''}`;
  const faults = groupBy(
    stalls,
    (stall) => `${stall.service} ${stall.guilty?.request.route} ${keyOf(stall)}`,
  );
  for (const fault of faults.values()) {
    const waited = new Set(fault.flatMap((stall) => victimsOf(stall, neighbours(stall)))).size;
    for (const stall of fault) {
      const { service, traceId, guilty, location, durationMs } = stall;
      // One that has no code to name and did little work may be a busy machine's doing.
      if (!guilty && (waited === 0 || !(location || stall.cpuMs >= LEAST_NAMELESS_CPU_MS))) continue;
      yield {
        ...(guilty
          ? costIn(guilty.request, durationMs)
          : { service, cost: { timeMs: durationMs, share: 1 } }),
        key: keyOf(stall),
        traceId,
        location,
        nodes: guilty ? [guilty.node] : [],
        count: waited,
        mild: waited === 0 || !(guilty || location),
        summary: () => summaryOf(stall, fault.length, waited),
        fix: 'Take the work off the event loop: use the asynchronous form of the call, a worker thread, or smaller pieces with a yield between them. Marking the function `async` does not move it.',
      };
    }
  }
}

function summaryOf({ location, guilty, durationMs }: Stall, stalls: number, waited: number): string {
  const name = location?.function ?? location?.file;
  const length = `${stalls > 1 ? 'up to ' : ''}${duration(durationMs)}`;
  return `${name ? quoted(name) : guilty ? 'This request' : 'Code that left no stack'} blocks the event loop ${counted(stalls, 'time')}, for ${length}. ${
    waited > 0 ? counted(waited, 'other request') : 'No other request'
  } waited.`;
}

/** `served` is in order of start. */
function victimsOf(stall: Stall, served: Served[]): Span[] {
  const endMs = endOf(stall);
  const victims: Span[] = [];
  let backlogMs = endMs;
  const near = [stall.startMs - LONGEST_REQUEST_MS, endMs + LONGEST_REQUEST_MS].map((ms) =>
    countEarly(served, ({ startMs }) => startMs < ms),
  );
  for (const { span, sentMs } of served.slice(...near)) {
    if (span === stall.guilty?.request.root.span) continue;
    const overlapMs = Math.min(endOf(span), endMs) - Math.max(sentMs ?? span.startMs, stall.startMs);
    const isQueued =
      sentMs === undefined &&
      span.startMs >= endMs - LEAST_WAIT_MS &&
      span.startMs <= Math.min(backlogMs + BACKLOG_GAP_MS, endMs + stall.durationMs);
    if (isQueued) backlogMs = span.startMs;
    if (isQueued || overlapMs >= LEAST_WAIT_MS) victims.push(span);
  }
  return victims;
}
