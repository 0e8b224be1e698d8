import type { Span } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { flatten, type NestedAttributes } from '../spans/flatten.js';
import { runInSpan, type SpanOptions } from '../spans/with-span.js';
import { methodsDecorator, type Method, type MethodsDecorator } from './wrap-methods.js';

/** Set on the original method, and so copied to every wrapper around it. */
const TRACED = Symbol.for('spanlab.telemetry.traced');

export interface TracedOptions {
  /** Default: `Class.method`. On a class, it takes the place of the class name. */
  name?: string;
  kind?: SpanOptions['kind'];
  /** Fixed, or computed from the call's arguments. */
  attributes?: NestedAttributes | ((...args: never[]) => NestedAttributes);
  /** Computed from the settled result, followed by the arguments. */
  resultAttributes?: (result: never, ...args: never[]) => NestedAttributes;
  /** Records the arguments as `code.arguments.*`. They have no names, so redaction misses a bare password. */
  captureArguments?: boolean;
  /** Records the settled result as `code.result`. */
  captureResult?: boolean;
}

/**
 * Gives each call of a method, or of every method of a class, a span, as `withSpan` does. The method keeps its
 * name, arity and metadata, whatever the order of its decorators.
 *
 * @example
 * class Orders { @Traced({ attributes: (id: string) => ({ id }) }) cancel(id: string) {} }
 */
export function Traced(nameOrOptions: string | TracedOptions = {}): MethodsDecorator {
  const options = typeof nameOrOptions === 'string' ? { name: nameOrOptions } : nameOrOptions;
  const { kind, attributes, resultAttributes, captureArguments, captureResult } = options;
  const fixed = { kind, attributes: typeof attributes === 'function' ? undefined : attributes };

  return methodsDecorator(({ className, methodName, wholeClass }, method) => {
    if (wholeClass && isTraced(method)) return undefined;
    markTraced(method);
    const name = wholeClass
      ? `${options.name ?? className}.${methodName}`
      : (options.name ?? `${className}.${methodName}`);

    const describeCall = contained(`The attributes of ${name}`, (span: Span, args: unknown[]) => {
      if (captureArguments) span.setAttributes(flatten({ 'code.arguments': { ...args } }));
      if (typeof attributes === 'function') span.setAttributes(flatten(attributes(...(args as never[]))));
    });
    const describeResult = contained(
      `The result of ${name}`,
      (span: Span, args: unknown[], result: unknown) => {
        if (captureResult) span.setAttributes(flatten({ 'code.result': result }));
        if (resultAttributes)
          span.setAttributes(flatten(resultAttributes(result as never, ...(args as never[]))));
      },
    );

    return (proceed, args) =>
      runInSpan(
        name,
        fixed,
        (span) => {
          if (span.isRecording()) describeCall(span, args);
          return proceed();
        },
        (span, result) => {
          if (span.isRecording()) describeResult(span, args, result);
        },
      );
  });
}

export function isTraced(method: Method): boolean {
  return TRACED in method;
}

export function markTraced(method: Method): void {
  Object.defineProperty(method, TRACED, { value: true });
}
