import { currentRequest, type RequestState } from '../requests/request-state.js';

/** Keeps the error that has reached the framework. Only the outcome says whether it fails the request. */
export function noteError({ error }: { error?: unknown }): void {
  noteErrorOf(currentRequest(), error);
}

export function noteErrorOf(request: RequestState | undefined, error: unknown): void {
  if (!request || request.ended) return;
  // The same error may be passed on again after its handler has answered it.
  if (request.answering && error !== request.error) request.failedLate = true;
  request.error = error;
}
