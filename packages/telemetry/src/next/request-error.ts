import { errorType } from '../errors/exception.js';
import { recordError } from '../errors/record-error.js';
import { contained } from '../notices.js';
import { currentRequest } from '../requests/request-state.js';

/** Export it from `instrumentation.ts`. It marks the failing span and reports the error, once. */
export const onRequestError: (error: unknown) => void = contained(
  "Recording Next's error",
  (error: unknown) => {
    const request = currentRequest();
    // Having answered for a failed proxy, Next tries to answer a second time.
    if (request?.errorReported && errorType(error) === 'ERR_HTTP_HEADERS_SENT') return;
    // Then the final status decides whether it was a failure.
    if (request && mayBeRefusal(error)) request.error = error;
    else recordError(error);
  },
);

/** Next throws to refuse a URL that it cannot decode, and in `pages/api` a body that it will not take. */
function mayBeRefusal(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { statusCode } = error as { statusCode?: unknown };
  return error.constructor?.name === 'DecodeError' || (typeof statusCode === 'number' && statusCode < 500);
}
