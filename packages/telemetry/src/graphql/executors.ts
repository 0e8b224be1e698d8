import { context, type Context } from '@opentelemetry/api';
import { followCall } from '../spans/outcome.js';
import { beginOperation, type Execution, type Operation } from './operation.js';
import { traceRootFields, type Schema } from './root-fields.js';

export type Execute = (this: unknown, ...args: unknown[]) => unknown;

export interface SchemaValidation {
  assertValidSchema(schema: Schema): void;
}

/** What graphql 17 publishes of one execution. */
export interface Published extends Execution {
  result?: unknown;
  error?: unknown;
}

/** For an executor that publishes nothing. */
export function traceExecute(execute: Execute): Execute {
  return function (...args) {
    // Before graphql 16, the arguments could also be given one by one.
    const [schema, document, , , , operationName] = args;
    const operation = beginOperation(
      (args.length > 1 ? { schema, document, operationName } : schema) as Execution,
    );
    const call = (): unknown => execute.apply(this, args);
    return operation ? followCall(operation.active, call, operation) : call();
  };
}

/**
 * An ES module that imported `execute` before the start keeps the original. That still checks its schema
 * through another file's exports, which is where the root resolvers can be reached.
 */
export function traceSchemas(validation: SchemaValidation): void {
  const { assertValidSchema } = validation;
  validation.assertValidSchema = (schema) => {
    assertValidSchema(schema);
    traceRootFields(schema);
  };
}

const open = new WeakMap<Published, { operation: Operation; caller: Context }>();

/** `start` and `end` are published around the call itself, and `asyncStart` when its promise has settled. */
export const listeners = {
  start(call: Published): void {
    const operation = beginOperation(call);
    if (!operation) return;
    open.set(call, { operation, caller: context.active() });
    context.attach(operation.active);
  },
  end(call: Published): void {
    const opened = open.get(call);
    if (opened) context.attach(opened.caller);
    if ('result' in call || 'error' in call) settle(call);
  },
  asyncStart: settle,
};

function settle(call: Published): void {
  const { operation } = open.get(call) ?? {};
  open.delete(call);
  if ('error' in call) operation?.failed(call.error);
  else operation?.succeeded(call.result);
}
