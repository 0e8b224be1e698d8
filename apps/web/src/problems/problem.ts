import type { Problem } from '@spanlab/problem';

export type { Problem };

/** Calls return their failure instead of throwing it, so that each part of a page can fail alone. */
export type Outcome<T> = { ok: true; value: T } | { ok: false; problem: Problem };

export function invalidField(field: string, message: string): Problem {
  return { status: 400, title: 'Bad request', detail: `${field} ${message}.`, errors: [{ field, message }] };
}

/** Rejects when the connection breaks before the body is complete. */
export async function outcomeOf<T>(response: Response, sender: string): Promise<Outcome<T>> {
  if (response.ok) return { ok: true, value: (await response.json()) as T };
  const body = (await response.json().catch(() => null)) as Partial<Problem> | null;
  const { status } = response;
  return {
    ok: false,
    problem: {
      status,
      title: body?.title ?? 'The request failed',
      detail: body?.detail ?? `The ${sender} service answered with status ${status}.`,
      traceId: body?.traceId,
      errors: body?.errors,
    },
  };
}

/** For things whose absence is ordinary, such as a trace that is still on its way. */
export function nullIfMissing<T>(outcome: Outcome<T>): Outcome<T | null> {
  return !outcome.ok && outcome.problem.status === 404 ? { ok: true, value: null } : outcome;
}
