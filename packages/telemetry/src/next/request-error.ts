import { recordError } from '../errors/record-error.js';

/** Export it from `instrumentation.ts`. It marks the failing span and reports the error, once. */
export function onRequestError(error: unknown): void {
  recordError(error);
}
