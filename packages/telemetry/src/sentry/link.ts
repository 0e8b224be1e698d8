import { context, type ContextManager } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { setErrorReporter } from '../errors/reporters.js';
import { warnOnce } from '../notices.js';
import { currentRequest } from '../requests/request-state.js';
import { live } from '../settings/live.js';
import { running } from '../start/running.js';
import { muteTransport } from './muted-spans.js';
import { redactEvent, type SentryEvent } from './redact-event.js';
import { servingSentry } from './scopes.js';
import type { SentrySdk } from './sdk.js';

interface Integration {
  name: string;
}

interface AppOptions {
  dsn?: string;
  integrations?: Integration[] | ((defaults: Integration[]) => Integration[]);
  transportOptions?: object;
}

/**
 * The first three trace requests a second time, make the caller's span the active one, and attach request
 * bodies. Dedupe drops an error that repeats the last one, though it belongs to another trace.
 */
const LEFT_OUT = new Set(['Http', 'NodeFetch', 'WinterCGFetch', 'Dedupe']);

/** Sentry's default of 64 loses most of a burst. */
const MOST_PENDING_REPORTS = 1000;

/** Starts Sentry as an error tracker that leaves tracing alone. Returns whether it did. */
export function linkSentry<Options>(sentry: SentrySdk<Options>, given: Options | undefined): boolean {
  const options = (given ?? {}) as AppOptions;
  if (!(options.dsn ?? process.env.SENTRY_DSN)) return false;
  if (sentry.getClient()) {
    warnOnce(
      'sentry',
      'Sentry is already running, so it was left as it is. Call startSentry in place of Sentry.init.',
    );
    return false;
  }

  const linking = sentry.openTelemetryIntegration?.();
  if (!linking) provideScopes();
  sentry.init({
    // It would rewrite Express and others as they load, to report errors that we report.
    enableRuntimeChannelInjection: false,
    registerEsmLoaderHooks: false,
    ...options,
    transportOptions: { bufferSize: MOST_PENDING_REPORTS, ...options.transportOptions },
    enableOpenTelemetrySetup: false,
    // The same, for Sentry 9 and 10.
    skipOpenTelemetrySetup: true,
    // `undefined` would let SENTRY_TRACES_SAMPLE_RATE turn tracing on, and so would 0.
    tracesSampleRate: null,
    tracesSampler: undefined,
    tracePropagationTargets: [],
    integrations(defaults: Integration[]) {
      const kept = [...defaults.filter(({ name }) => !LEFT_OUT.has(name)), ...(linking ? [linking] : [])];
      const { integrations = [] } = options;
      return typeof integrations === 'function' ? integrations(kept) : [...kept, ...integrations];
    },
  } as Options);

  const client = sentry.getClient();
  if (!client?.getTransport()) return false;
  muteTransport(client);

  client.on('preprocessEvent', (event: SentryEvent) => {
    // The app has reported why this request fails, so its 5xx needs no report of its own.
    const request = currentRequest();
    if (request && event.exception) request.errorReported = true;
    if (running.serviceName) event.tags = { 'service.name': running.serviceName, ...event.tags };
  });
  client.on('beforeSendEvent', (event: SentryEvent) => redactEvent(event, live.redactor));

  setErrorReporter('Sentry', {
    report: (error) => sentry.captureException(error),
    flush: async () => sentry.flush(live.flushTimeoutMs),
  });
  return true;
}

/** Sentry 9 and 10 need a context manager, whether ours, another SDK's, or none has been set so far. */
function provideScopes(): void {
  const globals = Reflect.get(globalThis, Symbol.for('opentelemetry.js.api.1')) as
    { context?: ContextManager } | undefined;
  if (globals?.context) servingSentry(globals.context);
  else context.setGlobalContextManager(servingSentry(new AsyncLocalStorageContextManager()));
}
