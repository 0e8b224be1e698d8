/** The codes that Apollo, Yoga and Nest give to a caller's mistake. */
const CALLERS_FAULT = new Set(['BAD_USER_INPUT', 'BAD_REQUEST', 'UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND']);

interface Thrown {
  getStatus?(): unknown;
  /** From http-errors. A client library's error can have a status too, and that one is a failure of ours. */
  expose?: unknown;
  extensions?: { code?: unknown; http?: { status?: unknown } };
}

/** Whether a resolver threw this to say what over plain HTTP would be a 4xx. */
export function isRefusal(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const thrown = error as Thrown;
  const status =
    typeof thrown.getStatus === 'function' ? thrown.getStatus() : thrown.extensions?.http?.status;
  if (typeof status === 'number') return status >= 400 && status < 500;
  return thrown.expose === true || CALLERS_FAULT.has(thrown.extensions?.code as string);
}
