import { getBaggage, labelRequest } from '@spanlab/telemetry';
import { cookies, headers } from 'next/headers';
import type { NextRequest } from 'next/server';
import { z } from 'zod';
import { TOKEN_COOKIE } from '@/players/session';
import type { Outcome } from '@/problems/problem';
import { problemResponse } from '@/problems/response';
import { baggageOf, LAB_IDS, type Selection } from '@/variants/selection';
import { parseInput, type SearchParams } from './input';

/** What a call to another service carries on behalf of the visitor. */
export interface Caller {
  selection: Selection;
  token?: string;
  /** The gateway's rate limit needs these to tell visitors apart, and to exempt a lab run. */
  forwarded: Record<string, string>;
}

const selectionSchema = z.object({
  variant: z.enum(['broken', 'fixed']).optional(),
  lab: z.enum(LAB_IDS).optional(),
});

function callerFrom(query: Record<string, unknown>, incoming: Headers, token?: string): Outcome<Caller> {
  const selection = parseInput(selectionSchema, {
    variant: query.variant ?? getBaggage('spanlab.variant'),
    lab: query.lab ?? getBaggage('spanlab.lab'),
  });
  if (!selection.ok) return selection;
  const forwarded: Record<string, string> = {};
  for (const name of ['x-forwarded-for', 'x-lab-key']) {
    const value = incoming.get(name);
    if (value) forwarded[name] = value;
  }
  const usable = token && /^[\x21-\x7e]+$/.test(token) ? token : undefined;
  return { ok: true, value: { selection: selection.value, token: usable, forwarded } };
}

/** Wraps the proxy or a route handler: refuses a bad `variant` or `lab`, and labels the request with good ones. */
export function withCaller<Rest extends unknown[]>(
  handle: (caller: Caller, request: NextRequest, ...rest: Rest) => Promise<Response>,
): (request: NextRequest, ...rest: Rest) => Promise<Response> {
  return async (request, ...rest) => {
    const query = Object.fromEntries(request.nextUrl.searchParams);
    const caller = callerFrom(query, request.headers, request.cookies.get(TOKEN_COOKIE)?.value);
    if (!caller.ok) return problemResponse(caller.problem);
    labelRequest(baggageOf(caller.value.selection));
    return handle(caller.value, request, ...rest);
  };
}

/** For pages, whose query the proxy has already checked. Of a repeated parameter, the last counts in both. */
export async function pageCaller(searchParams: SearchParams): Promise<Caller> {
  const query = Object.entries(await searchParams).map(([name, value]) => [name, [value].flat().at(-1)]);
  const token = (await cookies()).get(TOKEN_COOKIE)?.value;
  const caller = callerFrom(Object.fromEntries(query), await headers(), token);
  if (!caller.ok) throw new Error(`${caller.problem.detail} Add this page to the matcher in proxy.ts.`);
  return caller.value;
}
