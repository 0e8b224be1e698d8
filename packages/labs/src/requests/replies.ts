import type { LabContext, Wire } from '../lab.js';
import type { Load, LoadRequest, LoadResult } from '../load/load.js';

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

export interface Sent<Body = Record<string, unknown>> {
  /** From `Server-Timing`. A process that does not trace sends none. */
  traceId?: string;
  /** What the user got, without the trace id that a problem carries. A body that is not JSON is its text. */
  answer: { status: number; body: Body };
}

/** Sends one request past the rate limit. Any status is an answer. */
export async function send<Body = Record<string, unknown>>(
  { stack, signal }: Pick<LabContext, 'stack' | 'signal'>,
  origin: string,
  { method = 'GET', path, headers, body }: LoadRequest,
): Promise<Sent<Body>> {
  const response = await fetch(origin + path, {
    method,
    signal,
    headers: {
      'x-lab-key': stack.labKey,
      ...(body ? { 'content-type': 'application/json' } : {}),
      ...headers,
    },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  const json = jsonOf<{ traceId?: string } | null>({ body: text });
  delete json?.traceId;
  return {
    traceId: traceIdIn(Object.fromEntries(response.headers)),
    answer: { status: response.status, body: (json ?? text) as Body },
  };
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
      mongoBytes: context.wire.mongoBytes - before.mongoBytes,
      partnerCalls: context.wire.partnerCalls - before.partnerCalls,
    };
  return { load: result, replies: replies.sort((a, b) => a.index - b.index), wire };
}

/** A path that picks one side of one lab, and leaves every other lab on the way fixed. */
export function onSide({ variant, labId }: Pick<LabContext, 'variant' | 'labId'>, path: string): string {
  return `${path}${path.includes('?') ? '&' : '?'}variant=${variant}&lab=${labId}`;
}

/** The same context, asking for the shop's own code. */
export function fixedSide<Context extends LabContext>(context: Context): Context {
  return { ...context, variant: 'fixed' };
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
