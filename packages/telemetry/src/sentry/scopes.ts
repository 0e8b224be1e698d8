import { context, createContextKey, trace, type Context, type ContextManager } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';
import { running } from '../start/running.js';
import { contextBehind, muteTransport } from './muted-spans.js';
import type { SentryClient } from './sdk.js';

// Sentry 9 and 10, and 11 with `enableOpenTelemetrySetup`, keep their scopes in OpenTelemetry's context, and count
// on a context manager of their own to fork them. A process has only one. Under any other, every tag and user
// would land on one scope for all requests.

interface Scope {
  clone(): Scope;
  getClient(): (SentryClient & { getOptions(): { enableOpenTelemetrySetup?: boolean } }) | undefined;
}

interface Scopes {
  scope: Scope;
  isolationScope: Scope;
}

interface Strategy {
  getCurrentScope(): Scope;
  getIsolationScope(): Scope;
  getActiveSpan?: unknown;
  withActiveSpan?: unknown;
}

type Carrier = { version?: string } & Record<string, { acs?: Strategy } | undefined>;

const SCOPES = createContextKey('sentry_scopes');
const FORK_ISOLATION = createContextKey('sentry_fork_isolation_scope');
const SET_SCOPE = createContextKey('sentry_fork_set_scope');
const SET_ISOLATION = createContextKey('sentry_fork_set_isolation_scope');

const realm = globalThis as { __SENTRY__?: Carrier };
const adapted = processWide('sentry-context-managers', () => new WeakSet<ContextManager>());

/** Makes a context manager serve Sentry too, if and when that is loaded. */
export function servingSentry<Manager extends ContextManager>(manager: Manager): Manager {
  if (adapted.has(manager)) return manager;
  adapted.add(manager);
  const run = manager.with.bind(manager);
  manager.with = (given, fn, thisArg, ...args) =>
    run(realm.__SENTRY__ === undefined ? given : (forSentry(given) ?? given), fn, thisArg, ...args);
  return manager;
}

const forSentry = contained('Keeping the scopes of Sentry', (given: Context): Context => {
  const active = context.active();
  const base = contextBehind(given) ?? withOwnSpan(given, active);
  const { version = '' } = realm.__SENTRY__ ?? {};
  const strategy = realm.__SENTRY__?.[version]?.acs;
  // Nothing else tells us of a client that the app started by itself.
  const client = strategy?.getCurrentScope().getClient();
  muteTransport(client);
  const isBefore11 = Number.parseInt(version) < 11;
  const usesContext = isBefore11 || client?.getOptions().enableOpenTelemetrySetup;
  if (!strategy || !usesContext) return base;
  // Sentry 11 has spans of its own, and these two would put them in place of ours. Without them it keeps them on its scopes.
  if (!isBefore11 && running.pipeline) strategy.getActiveSpan = strategy.withActiveSpan = undefined;

  const inherited = given.getValue(SCOPES) as Scopes | undefined;
  const isolation = inherited?.isolationScope ?? strategy.getIsolationScope();
  const scopes = {
    scope: given.getValue(SET_SCOPE) ?? (inherited?.scope ?? strategy.getCurrentScope()).clone(),
    isolationScope:
      given.getValue(SET_ISOLATION) ?? (given.getValue(FORK_ISOLATION) ? isolation.clone() : isolation),
  };
  return [FORK_ISOLATION, SET_SCOPE, SET_ISOLATION].reduce(
    (result, key) => (result.getValue(key) === undefined ? result : result.deleteValue(key)),
    base.setValue(SCOPES, scopes),
  );
});

/** Sentry reads a request's headers again, which would make the caller's span the parent of all its work. */
function withOwnSpan(given: Context, active: Context): Context {
  const caller = trace.getSpanContext(given);
  const own = trace.getSpan(active);
  if (!caller?.isRemote || own?.spanContext().traceId !== caller.traceId) return given;
  const { parentSpanContext } = own as { parentSpanContext?: { spanId: string } };
  return !own.isRecording() || parentSpanContext?.spanId === caller.spanId
    ? trace.setSpan(given, own)
    : given;
}
