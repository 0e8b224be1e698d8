import { ROUTES } from '../app/protocol.js';
import type { Arrived, WireSpan } from './decode.js';

/** How many spans there are of each kind. */
export type Kinds = Record<string, number>;

export interface Counts {
  kinds: Kinds;
  /** How many spans the commonest trace has, whatever made them. */
  spansPerTrace: number;
  sums: Arrived['sums'];
}

const routes = Object.values(ROUTES);

/**
 * `request`, `inner` and `query` are the spans that every set-up must make. `connection` is opening one or waiting
 * for the pool, which only some requests do. Any other span, such as a middleware's, goes by its name.
 */
export function kindOf({ name, isRequest, detail }: WireSpan): string {
  if (isRequest && routes.some(({ template }) => name === `GET ${template}`)) return 'request';
  if (routes.some(({ span }) => name.startsWith(span))) return 'inner';
  if (detail.includes('FROM stock')) return 'query';
  return /connect|pool|dns\./i.test(name) ? 'connection' : name;
}

export function countKinds(spans: WireSpan[]): Kinds {
  const kinds: Kinds = {};
  for (const kind of spans.map(kindOf)) kinds[kind] = (kinds[kind] ?? 0) + 1;
  return kinds;
}

export function count({ spans, sums }: Arrived): Counts {
  const sizes = [...Map.groupBy(spans, ({ traceId }) => traceId).values()].map(({ length }) => length);
  const bySize = [...Map.groupBy(sizes, (size) => size).values()].sort((a, b) => b.length - a.length);
  return { kinds: countKinds(spans), spansPerTrace: bySize[0]?.[0] ?? 0, sums };
}

/** The share that arrived of all the spans that `requests` should make. Extra spans of one kind hide no loss of another. */
export function deliveredPercent(expected: Kinds, requests: number, arrived: Kinds): number {
  let [due, got] = [0, 0];
  for (const [kind, perRequest] of Object.entries(expected)) {
    due += perRequest * requests;
    got += Math.min(perRequest * requests, arrived[kind] ?? 0);
  }
  return due === 0 ? 0 : (100 * got) / due;
}
