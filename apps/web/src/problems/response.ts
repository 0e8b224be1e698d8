import { problemResponse as respondWith } from '@spanlab/problem';
import { currentTraceId } from '@spanlab/telemetry';
import type { Outcome, Problem } from './problem';

export function problemResponse(problem: Problem): Response {
  return respondWith({ ...problem, traceId: problem.traceId ?? currentTraceId() });
}

export function outcomeResponse(outcome: Outcome<unknown>, status = 200): Response {
  if (!outcome.ok) return problemResponse(outcome.problem);
  return Response.json(outcome.value, { status, headers: { 'cache-control': 'no-store' } });
}
