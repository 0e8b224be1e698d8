import { context, trace, type Attributes } from '@opentelemetry/api';
import { followCall } from '../spans/outcome.js';
import { withSpan } from '../spans/with-span.js';
import { insideSpan, startDatabaseCall } from './database-call.js';
import { isPgTraced } from './pg.js';
import { describeSql } from './sql.js';

type Step = string | { name: string; attributes?: Attributes };

/** Prisma's client looks for this helper on the global object at each call. @prisma/instrumentation sets the same one. */
const helper = {
  isEnabled: () => true,
  getActiveContext: () => context.active(),
  getTraceParent(active = context.active()): string {
    const ids = trace.getSpanContext(active);
    return ids ? `00-${ids.traceId}-${ids.spanId}-0${ids.traceFlags & 1}` : '00-10-10-00';
  },
  /** Only a remote engine sends spans. They are left out, and its log events are passed on. */
  dispatchEngineSpans(_spans: unknown, events: unknown[] = [], emit?: (event: unknown) => void): void {
    for (const event of events) emit?.(event);
  },
  runInChildSpan,
};

/** One span for each Prisma call and transaction, over the SQL that it ran. Its inner steps get none. */
export function tracePrisma(): void {
  (globalThis as { PRISMA_INSTRUMENTATION?: unknown }).PRISMA_INSTRUMENTATION ??= { helper };
}

function runInChildSpan(step: Step, run: () => unknown): unknown {
  if (typeof step === 'string') return run();
  const { name, attributes = {} } = step;
  if (name === 'db_query') return traceQuery(attributes, run);
  if (!insideSpan()) return run();
  if (name === 'transaction') return withSpan('prisma transaction', () => run());
  if (name !== 'operation') return run();
  const own = { 'prisma.model': attributes.model, 'prisma.method': attributes.method };
  return withSpan(`prisma ${String(attributes.name ?? attributes.method)}`, { attributes: own }, () => run());
}

/** For drivers that have no span of their own: SQLite, a serverless driver, or pg inside a bundle. */
function traceQuery(attributes: Attributes, run: () => unknown): unknown {
  const system = String(attributes['db.system.name']);
  if (system === 'postgresql' && isPgTraced()) return run();
  const { text, operation, table } = describeSql(String(attributes['db.query.text']));
  const end = startDatabaseCall({ system, name: operation, collection: table, text: () => text });
  return end ? followCall(context.active(), run, { succeeded: () => end(), failed: end }) : run();
}
