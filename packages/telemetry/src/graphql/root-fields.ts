import { context, createContextKey, trace, type Span } from '@opentelemetry/api';
import { markFailed, recordError } from '../errors/record-error.js';
import { contained, warnOnce } from '../notices.js';
import { recordingSpan } from '../spans/active-span.js';
import { followCall } from '../spans/outcome.js';
import { tracer } from '../spans/tracer.js';
import type { Definition } from './document.js';
import { isRefusal } from './refusal.js';

type Resolver = (this: unknown, ...args: unknown[]) => unknown;

interface ResolveInfo {
  operation: Definition;
}

interface RootType {
  name: string;
  getFields(): Record<string, { resolve?: Resolver }>;
}

export interface Schema {
  getQueryType(): RootType | null | undefined;
  getMutationType(): RootType | null | undefined;
}

/** Set inside an operation's span. */
export const IN_OPERATION = createContextKey('spanlab.telemetry.graphql.operation');

const tracedTypes = new WeakSet<RootType>();

/** Gives a span to the resolvers of Query and Mutation. Those below them run once for each item, and get none. */
export const traceRootFields = contained('Tracing GraphQL resolvers', (schema: Schema): void => {
  for (const type of [schema.getQueryType(), schema.getMutationType()]) {
    if (!type || tracedTypes.has(type)) continue;
    tracedTypes.add(type);
    for (const [name, field] of Object.entries(type.getFields())) {
      if (field.resolve) field.resolve = traced(field.resolve, type.name, name);
    }
  }
});

function traced(resolve: Resolver, typeName: string, fieldName: string): Resolver {
  const name = `graphql.resolve ${fieldName}`;
  const attributes = { 'graphql.field.name': fieldName, 'graphql.parent.name': typeName };
  return function (...args) {
    const call = (): unknown => resolve.apply(this, args);
    if (!recordingSpan()) return call();
    const span = tracer().startSpan(name, { attributes });
    const active = trace.setSpan(context.active(), span);
    const isAlone = !active.getValue(IN_OPERATION);
    if (isAlone) standInForOperation(span, args[3] as ResolveInfo);
    return followCall(active, call, {
      succeeded: () => span.end(),
      failed: contained('Ending the span of a resolver', (error: unknown) => {
        // An operation reports its errors when it ends.
        if (!isRefusal(error))
          context.with(active, () => (isAlone ? recordError(error) : markFailed(span, error)));
        span.end();
      }),
    });
  };
}

const standInForOperation = contained(
  'Naming a GraphQL operation',
  (span: Span, { operation }: ResolveInfo): void => {
    span.setAttributes({
      'graphql.operation.type': operation.operation,
      'graphql.operation.name': operation.name?.value,
    });
    warnOnce(
      'library graphql',
      'graphql was imported before telemetry started, so only its root resolvers get spans. Run node with --import @spanlab/telemetry/register.',
    );
  },
);
