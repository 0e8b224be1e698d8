import { getBaggage, labelRequest } from '@spanlab/telemetry';
import { cookies, headers } from 'next/headers';
import type { NextRequest } from 'next/server';
import { z } from 'zod';
import { TOKEN_COOKIE } from '@/players/session';
import type { Outcome } from '@/problems/problem';
import { problemResponse } from '@/problems/response';
import { checkSelection } from '@/workshop/stand-ins/stand-ins';
import { baggageOf, LAB_ID, type Selection } from '@/workshop/variants/selection';
import { parseInput, type SearchParams } from './input';

/** What a call to another service carries on behalf of the visitor. */
export interface Caller {
  selection: Selection;
  token?: string;
  /** Exempts a lab run from the gateway's rate limit. */
  labKey?: string;
}

/** The workshop's preload lists the labs. Without it, or with none, any id of the right shape passes. */
function isKnownLab(id: string): boolean {
  const ids = process.env.SPANLAB_LAB_IDS;
  return !ids || ids.split(',').includes(id);
}

const selectionSchema = z.object({
  variant: z.enum(['broken', 'fixed'], 'must be broken or fixed').optional(),
  lab: z
    .string()
    .regex(LAB_ID, { error: 'must be a lab id, such as n-plus-one', abort: true })
    .refine(isKnownLab, 'is no lab. /labs lists them')
    .optional(),
});

function callerFrom(query: Record<string, unknown>, incoming: Headers, token?: string): Outcome<Caller> {
  const selection = parseInput(selectionSchema, {
    variant: query.variant ?? getBaggage('spanlab.variant'),
    lab: query.lab ?? getBaggage('spanlab.lab'),
  });
  if (!selection.ok) return selection;
  const labKey = incoming.get('x-lab-key') ?? undefined;
  const usable = token && /^[\x21-\x7e]+$/.test(token) ? token : undefined;
  return { ok: true, value: { selection: selection.value, token: usable, labKey } };
}

/** Wraps the proxy or a route handler: refuses a bad `variant` or `lab`, and labels the request with good ones. */
export function withCaller<Rest extends unknown[]>(
  handle: (caller: Caller, request: NextRequest, ...rest: Rest) => Promise<Response>,
): (request: NextRequest, ...rest: Rest) => Promise<Response> {
  return async (request, ...rest) => {
    const query = Object.fromEntries(request.nextUrl.searchParams);
    const caller = callerFrom(query, request.headers, request.cookies.get(TOKEN_COOKIE)?.value);
    if (!caller.ok) return problemResponse(caller.problem);
    const runnable = checkSelection(caller.value.selection);
    if (!runnable.ok) return problemResponse(runnable.problem);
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
