import type { Span } from '@spanlab/doctor';
import { fact } from '@spanlab/doctor/internal';
import { LRUCache } from 'lru-cache';
import { cut } from '../cut.js';
import type { Period, ServiceMap } from '../protocol.js';
import { isRequest } from './operations.js';
import { stepsOf } from './steps.js';
import { type Outcome, Timelines, totalsOf } from './timelines.js';

const MOST_EDGES = 200;
const MOST_WAITING = 10_000;
/** Longer than the 5 s for which an SDK holds a batch. */
const WAIT_MS = 15_000;

type NodeKind = ServiceMap['nodes'][number]['kind'];

interface Edge {
  from: string;
  to: string;
  kind: NodeKind;
}

/** One end of a call, waiting for the other end's span. */
interface End extends Outcome {
  service: string;
  arrivedMs: number;
  /** Whom the caller called. Empty for the other end. */
  address: string;
}

/**
 * Who calls whom. The two ends of a call come in different uploads, in either order, so each waits a while for
 * the other. A call whose other end never comes is drawn to its address.
 */
export class CallGraph {
  readonly #edges = new Timelines<Edge>(MOST_EDGES, { from: '(other)', to: '(other peers)', kind: 'peer' });
  /** Both by the caller's trace id and span id, oldest first. */
  readonly #callers = new Map<string, End>();
  readonly #callees = new Map<string, End>();
  /** The service that last answered at an address. Calls to it keep their edge while it is down. */
  readonly #serviceAt = new LRUCache<string, string>({ max: 1000 });

  add(spans: Span[], nowMs = Date.now()): void {
    for (const span of spans) {
      const { traceId, spanId, parentSpanId, kind } = span;
      if (isRequest(span) && parentSpanId) this.#meet(traceId + parentSpanId, span, this.#callees, nowMs);
      else if (kind === 'client' && fact(span, 'dbSystem')) {
        const edge = { from: cut(span.service), to: cut(fact(span, 'dbSystem')) };
        if (isQuery(span)) this.#edges.add({ ...edge, kind: 'database' }, span, nowMs);
      } else if (kind === 'client' || kind === 'producer')
        this.#meet(traceId + spanId, span, this.#callers, nowMs);
    }
    this.#giveUp(nowMs);
  }

  edges(period: Period, nowMs = Date.now()): (ServiceMap['edges'][number] & Pick<Edge, 'kind'>)[] {
    this.#giveUp(nowMs);
    const steps = stepsOf(period);
    return this.#edges.activeIn(steps).map((edge) => ({ ...edge.subject, ...totalsOf([edge], steps) }));
  }

  #meet(id: string, span: Span, own: Map<string, End>, nowMs: number): void {
    const isCaller = own === this.#callers;
    const others = isCaller ? this.#callees : this.#callers;
    const { startMs, durationMs, status } = span;
    const address = isCaller ? cut(addressOf(span)) : '';
    const end = { service: cut(span.service), address, startMs, durationMs, status, arrivedMs: nowMs };
    const other = others.get(id);
    if (!other) return void own.set(id, end);

    others.delete(id);
    const [caller, callee] = isCaller ? [end, other] : [other, end];
    if (caller.address) this.#serviceAt.set(caller.address, callee.service);
    this.#edges.add({ from: caller.service, to: callee.service, kind: 'service' }, caller, nowMs);
  }

  #giveUp(nowMs: number): void {
    for (const waiting of [this.#callers, this.#callees]) {
      for (const [id, end] of waiting) {
        if (waiting.size <= MOST_WAITING && nowMs - end.arrivedMs < WAIT_MS) break;
        waiting.delete(id);
        if (!end.address) continue;
        const known = this.#serviceAt.get(end.address);
        const edge: Edge = { from: end.service, to: known ?? end.address, kind: known ? 'service' : 'peer' };
        this.#edges.add(edge, end, nowMs);
      }
    }
  }
}

/** Not a wait for a connection. */
function isQuery(span: Span): boolean {
  return Boolean(fact(span, 'statement') || fact(span, 'operation')) || !/connect$/.test(span.name);
}

function addressOf(span: Span): string {
  const url = fact(span, 'url');
  const host = fact(span, 'host') || (URL.canParse(url) && new URL(url).host) || fact(span, 'destination');
  const port = span.attributes['server.port'] ?? span.attributes['net.peer.port'];
  return host && port && !/:\d+$/.test(host) ? `${host}:${String(port)}` : host;
}
