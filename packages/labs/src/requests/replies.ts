import type { LabContext, Wire } from '../lab.js';
import type { Load, LoadResult } from '../load/load.js';
import type { Variant } from '../protocol.js';

export interface Reply {
  index: number;
  status: number;
  body: string;
  /** From `Server-Timing`. */
  traceId?: string;
}

export interface Exchange {
  load: LoadResult;
  /** The replies to the first requests. Their traces are the evidence. */
  replies: Reply[];
  /** Under `--check`: the calls that the edited app made meanwhile. */
  wire?: Wire;
}

const REPLIES_KEPT = 100;

/** Sends a load past the rate limit, and keeps the first replies with their trace ids. */
export async function exchange(context: LabContext, load: Load): Promise<Exchange> {
  const { accept = (status) => status >= 200 && status < 300 } = load;
  const before = context.wire && { ...context.wire };
  const replies: Reply[] = [];
  const result = await context.load({
    ...load,
    request(index) {
      const request = load.request(index);
      return { ...request, headers: { ...request.headers, 'x-lab-key': context.stack.labKey } };
    },
    accept(status, body, index, headers) {
      if (index < REPLIES_KEPT) replies.push({ index, status, body, traceId: traceIdIn(headers) });
      return accept(status, body, index, headers);
    },
  });
  if (replies.length === 0) throw new Error(`${load.url} answered none of ${load.requests} requests.`);

  const wire = context.wire &&
    before && {
      mongoQueries: context.wire.mongoQueries - before.mongoQueries,
      partnerCalls: context.wire.partnerCalls - before.partnerCalls,
    };
  return { load: result, replies: replies.sort((a, b) => a.index - b.index), wire };
}

/** A path that picks one side of one lab, and leaves every other lab on the way fixed. */
export function onSide(variant: Variant, lab: string, path: string): string {
  return `${path}${path.includes('?') ? '&' : '?'}variant=${variant}&lab=${lab}`;
}

/** The different values among `values`, in a fixed order, for an answer that must not depend on their number. */
export function distinct(values: unknown[]): unknown[] {
  return [...new Set(values.map((value) => JSON.stringify(value ?? null)))]
    .sort()
    .map((text) => JSON.parse(text));
}

/** Undefined for a body that is not JSON. */
export function jsonOf<T>({ body }: Pick<Reply, 'body'>): T | undefined {
  try {
    return JSON.parse(body) as T;
  } catch {
    return undefined;
  }
}

function traceIdIn(headers: object): string | undefined {
  const [, timing] = Object.entries(headers).find(([name]) => name.toLowerCase() === 'server-timing') ?? [];
  return /traceparent;desc="00-([0-9a-f]{32})-/.exec(String(timing))?.[1];
}
