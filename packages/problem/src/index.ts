// Not node:http's STATUS_CODES, which Next's edge runtime lacks.
import TITLES from 'statuses/codes.json' with { type: 'json' };

export const PROBLEM_JSON = 'application/problem+json';

export interface FieldError {
  field: string;
  message: string;
}

/** A failed request, as every server here reports it (RFC 9457). */
export interface Problem {
  status: number;
  title: string;
  /** Shown to the caller. */
  detail: string;
  traceId?: string;
  errors?: FieldError[];
}

type Untitled = Omit<Problem, 'title'> & { title?: string };

/**
 * The body to send as `PROBLEM_JSON`. The title defaults to the status's name, and further members are kept.
 *
 * @example response.status(404).type(PROBLEM_JSON).json(problemBody({ status: 404, detail: 'No such order.' }));
 */
export function problemBody<T extends Untitled>(problem: T): Problem & { type: string } {
  const { status, title = (TITLES as Record<number, string>)[status] ?? 'Error', detail, ...rest } = problem;
  return { type: 'about:blank', title, status, detail, ...rest };
}

/** The same as a whole answer, for servers that speak `fetch`. */
export function problemResponse<T extends Untitled>(
  problem: T,
  headers: Record<string, string> = {},
): Response {
  return new Response(JSON.stringify(problemBody(problem)), {
    status: problem.status,
    headers: { ...headers, 'content-type': PROBLEM_JSON },
  });
}
