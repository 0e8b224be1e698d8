import { context, trace, type Context } from '@opentelemetry/api';
import { markFailed, recordError } from '../errors/record-error.js';
import { contained } from '../notices.js';
import type { OutcomeListener } from '../spans/outcome.js';
import { tracer } from '../spans/tracer.js';
import { maskedText, type Definition } from './document.js';
import { isRefusal } from './refusal.js';
import { IN_OPERATION, traceRootFields, type Schema } from './root-fields.js';

export interface Execution {
  schema: Schema;
  document: { definitions: Definition[] };
  operationName?: string | null;
}

export interface Operation extends OutcomeListener {
  active: Context;
}

interface FieldError {
  message: string;
  path?: unknown;
  originalError?: unknown;
}

/** A list can fail once for each of its items. */
const MOST_ERRORS = 5;
/** The caller chooses the name. */
const LONGEST_NAME = 128;

/** Starts the span of one query or mutation, or of one event of a subscription. */
export const beginOperation = contained(
  'Starting the span of a GraphQL operation',
  ({ schema, document, operationName }: Execution): Operation | undefined => {
    const definition = document.definitions.find(
      ({ operation, name }) => operation && (!operationName || name?.value === operationName),
    );
    const name = definition?.name?.value.slice(0, LONGEST_NAME);
    // Servers check their schema with this query as they start.
    if (!definition?.operation || (name === 'IntrospectionQuery' && !trace.getActiveSpan())) return undefined;

    traceRootFields(schema);
    const span = tracer().startSpan(name ? `${definition.operation} ${name}` : definition.operation, {
      attributes: { 'graphql.operation.type': definition.operation, 'graphql.operation.name': name },
    });
    const text = span.isRecording() ? maskedText(definition) : undefined;
    if (text) span.setAttribute('graphql.document', text);
    const active = trace.setSpan(context.active(), span).setValue(IN_OPERATION, true);
    return {
      active,
      succeeded(result) {
        recordFieldErrors(active, result);
        span.end();
      },
      failed(error) {
        markFailed(span, error);
        span.end();
      },
    };
  },
);

/** The response is a 200 whatever a resolver threw, so nothing else would report these. */
const recordFieldErrors = contained('Recording GraphQL errors', (active: Context, result: unknown): void => {
  type Result = { errors?: FieldError[]; initialResult?: Result } | undefined;
  const { errors = [] } = (result as Result)?.initialResult ?? (result as Result) ?? {};
  const seen = new Set<string>();
  for (const error of errors) {
    const thrown = error.originalError ?? error;
    // An error without a path is about the caller's variables.
    if (!error.path || isRefusal(thrown) || seen.has(error.message)) continue;
    context.with(active, () => recordError(thrown));
    if (seen.add(error.message).size >= MOST_ERRORS) return;
  }
});
