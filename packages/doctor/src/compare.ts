import { maskIds } from './conventions/identifiers.js';
import { diagnose } from './diagnose.js';
import { groupBy } from './group-by.js';
import type { Finding, Telemetry } from './model.js';
import type { DiagnoseOptions } from './options.js';
import { isDataQuery } from './requests/call.js';
import type { Request } from './requests/request.js';
import { assembleTraces, type Trace } from './requests/traces.js';
import { printable } from './wording.js';

/** Means for one request, with all that it caused in other services. */
interface Counts {
  spans: number;
  queries: number;
  /** HTTP and RPC calls. */
  calls: number;
}

export interface RouteFigures extends Counts {
  requests: number;
  p50Ms: number;
  p95Ms: number;
}

export interface RouteChange {
  service: string;
  route: string;
  /** Absent when that side has no request for the route. */
  before?: RouteFigures;
  after?: RouteFigures;
  /** The service's own spans whose mean number in a request changed by a half or more, the largest change first. */
  spans: { name: string; before: number; after: number }[];
}

export interface Comparison {
  /** The largest change in time first. */
  routes: RouteChange[];
  /** Found after, and not before. */
  findings: Finding[];
  /** Found before, and not after. */
  resolved: Finding[];
  /** Found on both sides. */
  unchanged: Finding[];
}

interface Measured extends Counts {
  request: Request;
}

/** What changed, for each route, between two sets of traces. */
export function compare(before: Telemetry, after: Telemetry, options: DiagnoseOptions = {}): Comparison {
  const [was, is] = [byRoute(before), byRoute(after)];
  const routes = Array.from(new Map([...was, ...is]), ([key, [sample]]): RouteChange => {
    const { root, route } = (sample as Measured).request;
    const [old, fresh] = [was.get(key), is.get(key)];
    return {
      service: printable(root.span.service),
      route: printable(route),
      before: old && figuresOf(old),
      after: fresh && figuresOf(fresh),
      spans: old && fresh ? changedSpans(old, fresh) : [],
    };
  });
  const change = (it: RouteChange): number =>
    it.before && it.after ? Math.abs(it.after.p50Ms - it.before.p50Ms) : -1;

  const [earlier, later] = [diagnose(before, options), diagnose(after, options)];
  const [earlierIds, laterIds] = [new Set(earlier.map(({ id }) => id)), new Set(later.map(({ id }) => id))];
  return {
    routes: routes.sort((a, b) => change(b) - change(a)),
    findings: later.filter(({ id }) => !earlierIds.has(id)),
    resolved: earlier.filter(({ id }) => !laterIds.has(id)),
    unchanged: later.filter(({ id }) => earlierIds.has(id)),
  };
}

function byRoute({ spans }: Telemetry): Map<string, Measured[]> {
  return groupBy(
    assembleTraces(spans).flatMap(measure),
    ({ request }) => `${request.root.span.service}\n${request.route}`,
  );
}

function measure({ requests }: Trace): Measured[] {
  const measured = requests.map((request) => {
    const queries = request.calls.filter(isDataQuery).length;
    const calls = request.calls.filter((call) => call.type === 'call').length;
    return { request, spans: request.nodes.length, queries, calls };
  });
  const owners = new Map(
    measured.flatMap((owner) => owner.request.nodes.map((node) => [node, owner] as const)),
  );
  for (const callee of measured.toReversed()) {
    const { parent } = callee.request.root;
    const caller = parent && owners.get(parent);
    if (!caller) continue;
    caller.spans += callee.spans;
    caller.queries += callee.queries;
    caller.calls += callee.calls;
  }
  return measured;
}

function figuresOf(all: Measured[]): RouteFigures {
  const mean = (count: keyof Counts): number =>
    round(all.reduce((sum, one) => sum + one[count], 0) / all.length);
  const times = all.map(({ request }) => request.root.span.durationMs).sort((a, b) => a - b);
  const percentile = (share: number): number => round(times[Math.ceil(share * times.length) - 1] ?? 0);
  return {
    requests: all.length,
    spans: mean('spans'),
    queries: mean('queries'),
    calls: mean('calls'),
    p50Ms: percentile(0.5),
    p95Ms: percentile(0.95),
  };
}

function changedSpans(old: Measured[], fresh: Measured[]): RouteChange['spans'] {
  const byName = (all: Measured[]): Map<string, unknown[]> =>
    groupBy(
      all.flatMap(({ request }) => request.nodes),
      ({ span }) => maskIds(span.name),
    );
  const [was, is] = [byName(old), byName(fresh)];
  return [...new Set([...was.keys(), ...is.keys()])]
    .map((name) => ({
      name: printable(name),
      before: round((was.get(name)?.length ?? 0) / old.length),
      after: round((is.get(name)?.length ?? 0) / fresh.length),
    }))
    .filter(({ before, after }) => Math.abs(after - before) >= 0.5)
    .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before));
}

function round(value: number): number {
  return Number(value.toFixed(2));
}
