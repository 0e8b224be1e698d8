import type { Attributes } from '@opentelemetry/api';

const MOST_CAUSES = 4;

interface ErrorLike {
  name?: unknown;
  message?: unknown;
  stack?: unknown;
  code?: unknown;
  cause?: unknown;
}

/** A name with few values, fit for `error.type`: a code such as ECONNREFUSED, or else the class. */
export function errorType(error: unknown): string {
  if (typeof error !== 'object' || error === null) return '_OTHER';
  const { code } = error as ErrorLike;
  return typeof code === 'string' ? code : className(error);
}

export function errorMessage(error: unknown): string {
  if (typeof error !== 'object' || error === null) return String(error);
  const { message } = error as ErrorLike;
  return typeof message === 'string' && message !== '' ? message : errorType(error);
}

/** The `exception.*` attributes of anything that can be thrown. The stack trace includes its causes. */
export function exceptionAttributes(error: unknown): Attributes {
  const stacks: string[] = [];
  let link = error as ErrorLike | undefined;
  while (typeof link?.stack === 'string' && stacks.push(link.stack) <= MOST_CAUSES) {
    link = link.cause as ErrorLike | undefined;
  }
  return {
    'exception.type': typeof error === 'object' && error !== null ? className(error) : typeof error,
    'exception.message': errorMessage(error),
    ...(stacks.length > 0 && { 'exception.stacktrace': stacks.join('\nCaused by: ') }),
  };
}

function className(error: ErrorLike): string {
  if (typeof error.name === 'string' && error.name !== 'Error') return error.name;
  return error.constructor?.name || 'Error';
}
