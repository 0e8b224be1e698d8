import type { Attributes } from '@opentelemetry/api';
import { partsOf, wrappedIn } from './parts.js';

/** The redactor cuts a text at 4,096 characters. Frames give way first, so that every part is still named. */
const LONGEST_STACK = 4000;

interface ErrorLike {
  name?: unknown;
  message?: unknown;
  stack?: unknown;
  code?: unknown;
}

/** A name with few values, fit for `error.type`: a code such as ECONNREFUSED, or else the class. */
export function errorType(error: unknown): string {
  if (typeof error !== 'object' || error === null) return '_OTHER';
  const code = read(error, 'code');
  return typeof code === 'string' && code !== '' ? code : className(error);
}

/** An AggregateError often has no message, and then speaks through its first parts. */
export function errorMessage(error: unknown): string {
  if (typeof error !== 'object' || error === null) return String(error);
  const inner = (): string[] =>
    wrappedIn(error)
      .slice(0, 3)
      .flatMap(([, part]) => ownMessage(part) || []);
  return ownMessage(error) || inner().join('; ') || errorType(error);
}

/** The `exception.*` attributes of anything that can be thrown. The stack trace includes the errors that it wraps. */
export function exceptionAttributes(error: unknown): Attributes {
  const stacktrace = stacksOf(error);
  return {
    'exception.type': typeof error === 'object' && error !== null ? className(error) : typeof error,
    'exception.message': errorMessage(error),
    ...(stacktrace && { 'exception.stacktrace': stacktrace }),
  };
}

function stacksOf(error: unknown): string | undefined {
  const { parts, leftOut } = partsOf(error);
  if (parts.length === 0) return stackOf(error);
  const texts = [
    stackOf(error) ?? summary(error),
    ...parts.map(
      ({ error: part, via }) =>
        `${via === 'cause' ? 'Caused by' : `Caused by (${via})`}: ${stackOf(part) ?? summary(part)}`,
    ),
  ];
  const rest = leftOut > 0 ? `\n… and at least ${leftOut} more` : '';
  return fitted(texts, LONGEST_STACK - rest.length - texts.length).join('\n') + rest;
}

/** Shares the room evenly. What a short text leaves goes to the longer ones. */
function fitted(texts: string[], room: number): string[] {
  const shares: number[] = [];
  const shortestFirst = [...texts.entries()].sort(([, a], [, b]) => a.length - b.length);
  for (const [done, [at, text]] of shortestFirst.entries()) {
    room -= shares[at] = Math.min(text.length, Math.floor(room / (texts.length - done)));
  }
  return texts.map((text, at) => cut(text, shares[at] ?? 0));
}

/** Cuts between lines, or else between words: half a secret would no longer look like one to the redactor. */
function cut(text: string, length: number): string {
  if (text.length <= length) return text;
  const lineEnd = text.lastIndexOf('\n', length);
  return lineEnd > 0
    ? text.slice(0, lineEnd)
    : `${text.slice(0, Math.max(text.lastIndexOf(' ', length - 1), 0))}…`;
}

function stackOf(error: unknown): string | undefined {
  const stack = read(error, 'stack');
  return typeof stack === 'string' ? stack : undefined;
}

function summary(error: unknown): string {
  return typeof error === 'object' && error !== null
    ? `${className(error)}: ${errorMessage(error)}`
    : String(error);
}

function ownMessage(error: unknown): string {
  const message = typeof error === 'object' ? read(error, 'message') : error;
  return typeof message === 'string' ? message : '';
}

function className(error: object): string {
  const name = read(error, 'name');
  if (typeof name === 'string' && name !== 'Error' && name !== '') return name;
  const fromClass = read(read(error, 'constructor'), 'name');
  return typeof fromClass === 'string' && fromClass !== '' ? fromClass : 'Error';
}

/** Anything can be thrown, a revoked proxy too. */
function read(error: unknown, name: keyof ErrorLike | 'constructor'): unknown {
  try {
    return (error as Record<string, unknown> | null | undefined)?.[name];
  } catch {
    return undefined;
  }
}
