import { context, trace, type Attributes, type Context, type HrTime, type Span } from '@opentelemetry/api';
import { markFailed } from '../errors/record-error.js';
import { appManifest, appRequire } from '../libraries/app-package.js';
import { isLoaded } from '../libraries/loads.js';
import { isEnabled } from '../libraries/switches.js';
import { contained, warnOnce } from '../notices.js';
import { envChoice } from '../settings/environment.js';
import { followCall } from '../spans/outcome.js';
import { withSpan } from '../spans/with-span.js';
import { insideSpan, startDatabaseCall, type Operation } from './database-call.js';
import { isPgTraced } from './pg.js';
import { describeSql } from './sql.js';

type Step = string | { name: string; attributes?: Attributes };
type Run = (span?: Span, active?: Context) => unknown;

/** What the Rust engine of Prisma 6, or a remote engine, reports after a call. */
interface EngineSpan {
  name: string;
  startTime: HrTime;
  endTime: HrTime;
  attributes?: Attributes;
}

export interface Helper {
  isEnabled(): boolean;
  getActiveContext(): Context | undefined;
  getTraceParent(active?: Context): string;
  dispatchEngineSpans(spans: EngineSpan[], events?: unknown[], emit?: (event: unknown) => void): void;
  runInChildSpan(step: Step, run: Run): unknown;
}

const OFFICIAL = '@prisma/instrumentation';
const ENGINE_QUERY = 'prisma:engine:db_query';
/** The helper of the @prisma/instrumentation that this package started, if it did. */
let started: Helper | undefined;

/** One span for each Prisma call and transaction, over the SQL that it ran. Its inner steps get none. */
const compact: Helper = {
  isEnabled: () => true,
  getActiveContext: () => context.active(),
  getTraceParent(active = context.active()) {
    const ids = trace.getSpanContext(active);
    return ids ? `00-${ids.traceId}-${ids.spanId}-0${ids.traceFlags & 1}` : '00-10-10-00';
  },
  dispatchEngineSpans(spans, events = [], emit = undefined) {
    if (!engineUsesPg()) for (const span of spans) if (span.name === ENGINE_QUERY) traceEngineQuery(span);
    for (const event of events) emit?.(event);
  },
  runInChildSpan(step, run) {
    if (typeof step === 'string') return run();
    const { name, attributes = {} } = step;
    if (name === 'db_query') return traceQuery(attributes, run);
    if (!insideSpan()) return run();
    if (name === 'transaction') return withSpan('prisma transaction', () => run());
    if (name !== 'operation') return run();
    const own = { 'prisma.model': attributes.model, 'prisma.method': attributes.method };
    return withSpan(`prisma ${String(attributes.name ?? attributes.method)}`, { attributes: own }, () =>
      run(),
    );
  },
};

/** The helper for an app that has registered none. */
export function defaultHelper(): Helper {
  return (wantsDetail() && startOfficial()) || compact;
}

/** Sentry 9 and 10 install the package too, so being there does not show that the app chose it. */
function wantsDetail(): boolean {
  const setting = envChoice('TELEMETRY_PRISMA_SPANS', ['compact', 'detailed'] as const);
  if (setting) return setting === 'detailed';
  const { dependencies, devDependencies, optionalDependencies, name: app } = appManifest();
  const declared = { ...dependencies, ...devDependencies, ...optionalDependencies };
  return (OFFICIAL in declared || !(app || dependencies)) && isOfficialInstalled();
}

function isOfficialInstalled(): boolean {
  try {
    return Boolean(appRequire().resolve(OFFICIAL));
  } catch {
    return false;
  }
}

const startOfficial = contained(`Starting ${OFFICIAL}`, (): Helper | undefined => {
  if (!isOfficialInstalled()) {
    warnOnce(
      OFFICIAL,
      `TELEMETRY_PRISMA_SPANS=detailed needs ${OFFICIAL}. Install the version that matches @prisma/client.`,
    );
    return undefined;
  }
  const { PrismaInstrumentation } = appRequire()(OFFICIAL) as { PrismaInstrumentation: new () => object };
  new PrismaInstrumentation();
  const helper = (globalThis as { PRISMA_INSTRUMENTATION?: { helper: Helper } }).PRISMA_INSTRUMENTATION
    ?.helper;
  started = Object.getPrototypeOf(helper) as Helper;
  return helper;
});

/** The official helper's spans, with one span for each query and with failures marked, which it leaves out. */
export function withoutDoubles(official: Helper): Helper {
  // An app that registers it may want traces that begin at Prisma. One that only has it gets no lone traces.
  const isSkipped = (): boolean => official === started && !insideSpan();
  const helper = Object.create(official) as Helper;
  helper.dispatchEngineSpans = (spans, ...rest) => {
    const kept = isSkipped() ? [] : spans;
    official.dispatchEngineSpans(
      engineUsesPg() ? kept.filter(({ name }) => name !== ENGINE_QUERY) : kept,
      ...rest,
    );
  };
  helper.runInChildSpan = (step, run) => {
    if (typeof step !== 'string' && step.name === 'db_query') return traceQuery(step.attributes ?? {}, run);
    if (isSkipped()) return run();
    return official.runInChildSpan(step, (span, active) => {
      if (!span) return run(span, active);
      const listener = { succeeded: () => undefined, failed: (error: unknown) => markFailed(span, error) };
      return followCall(context.active(), () => run(span, active), listener);
    });
  };
  return helper;
}

/** For drivers that have no span of their own: SQLite, MariaDB, a serverless driver, or pg inside a bundle. */
function traceQuery(attributes: Attributes, run: Run): unknown {
  if (hasTracedDriver(String(attributes['db.system.name']))) return run();
  const end = startDatabaseCall(operationOf(attributes));
  return end ? followCall(context.active(), run, { succeeded: () => end(), failed: end }) : run();
}

function hasTracedDriver(system: string): boolean {
  if (system === 'microsoft.sql_server') return isEnabled('tedious') && isLoaded('tedious');
  if (system !== 'postgresql' || !isPgTraced()) return false;
  return (
    isLoaded('@prisma/adapter-pg') || !(isLoaded('@prisma/adapter-neon') || isLoaded('@prisma/adapter-ppg'))
  );
}

function engineUsesPg(): boolean {
  return isPgTraced() && isLoaded('@prisma/adapter-pg');
}

const traceEngineQuery = contained(
  'Tracing a Prisma query',
  ({ attributes = {}, startTime, endTime }: EngineSpan) => {
    const epoch = Date.now() - performance.now();
    const clock = ([seconds, nanoseconds]: HrTime): number => seconds * 1e3 + nanoseconds / 1e6 - epoch;
    startDatabaseCall({ ...operationOf(attributes), startedAt: clock(startTime) })?.(
      undefined,
      clock(endTime),
    );
  },
);

function operationOf(attributes: Attributes): Operation {
  const system = String(attributes['db.system.name'] ?? attributes['db.system']);
  const { text, operation, table } = describeSql(
    String(attributes['db.query.text'] ?? attributes['db.statement'] ?? ''),
    system,
  );
  return { system, name: operation, collection: table, text: () => text };
}
