import { isMainThread } from 'node:worker_threads';
import { context, propagation } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { createPropagator } from '../context/propagators.js';
import { traceMongoose } from '../databases/mongoose.js';
import { tracePg } from '../databases/pg.js';
import { tracePrisma } from '../databases/prisma.js';
import { BACKGROUND } from '../export/background.js';
import { observeTally } from '../export/tally.js';
import { traceGraphql } from '../graphql/watch.js';
import { traceHttpClients } from '../http/client.js';
import { traceFetch } from '../http/fetch.js';
import { traceHttp2Servers } from '../http/http2-server.js';
import { traceHttpServers } from '../http/server.js';
import { warnOfBundledLibraries } from '../libraries/bundle.js';
import { onBuiltin } from '../libraries/imports.js';
import * as patches from '../libraries/patches.cjs';
import { findNest } from '../libraries/nest.js';
import { isEnabled } from '../libraries/switches.js';
import { traceOtherLibraries } from '../libraries/upstream.js';
import { observeRuntime } from '../metrics/runtime.js';
import { findNext } from '../next/watch.js';
import { observed } from '../metrics/observed.js';
import { nodeRefusal } from '../node-version.cjs';
import { contained, faults, notice, warnOnce } from '../notices.js';
import { sampling } from '../sampling/sampler.js';
import { servingSentry } from '../sentry/scopes.js';
import { applyLiveOptions } from '../settings/apply-live.js';
import { destinationsFor, displayUrl, type Destination } from '../settings/destinations.js';
import { envFlag, envText } from '../settings/environment.js';
import type { StartOptions, TelemetryOptions } from '../settings/options.js';
import { watchStalls } from '../stalls/watcher.js';
import { foreignOwner, listenToDiagnostics } from './other-sdks.js';
import { startPipeline, type Taps } from './pipeline.js';
import { describeProcess } from './resource.js';
import { running } from './running.js';
import { keepEntryWithTsNode } from './ts-node.js';

const SIGNALS = ['traces', 'metrics', 'logs'] as const;
const START_ONLY: (keyof StartOptions)[] = [
  ...(['serviceName', 'serviceVersion', 'resourceAttributes', 'spanProcessors'] as const),
  ...(['endpoint', 'protocol', 'headers', 'exporters', 'pushgatewayUrl'] as const),
];
/** By the names that OTEL_NODE_DISABLED_INSTRUMENTATIONS uses. */
const BUILT_IN = {
  http() {
    traceHttpServers();
    traceHttp2Servers();
    traceHttpClients();
    onBuiltin('node:http2', () => patches.http2().traceHttp2Clients());
  },
  undici: traceFetch,
  'nestjs-core': findNest,
  next: findNext,
  graphql: traceGraphql,
  pg: tracePg,
  mongoose: traceMongoose,
  prisma: tracePrisma,
  'runtime-node': () => isMainThread && observeRuntime(),
};

/**
 * Starts traces, metrics and logs. It is synchronous, works after the app's imports, and never throws.
 * A second call changes sampling, redaction, logs and HTTP options, and starts nothing twice.
 */
export function startTelemetry(options: TelemetryOptions = {}): void {
  start(options);
}

export const start = contained('Starting telemetry', (options: TelemetryOptions, taps?: Taps): void => {
  applyLiveOptions(options);
  if (running.pipeline) watchStalls();
  if (running.started) return noteRestart(options);
  running.started = true;
  contained('Watching for ts-node', keepEntryWithTsNode)();

  const owner = foreignOwner();
  if (owner) return notice(owner);
  context.setGlobalContextManager(servingSentry(new AsyncLocalStorageContextManager()));
  propagation.setGlobalPropagator(createPropagator());
  if (!taps && envFlag('OTEL_SDK_DISABLED')) return;
  const refusal = nodeRefusal();
  if (refusal) return notice(refusal);
  listenToDiagnostics();

  const resource = describeProcess(options);
  running.serviceName = String(resource.attributes['service.name']);
  const destinations = SIGNALS.flatMap((signal) => destinationsFor(signal, options));
  context.with(BACKGROUND, () => {
    running.pipeline = startPipeline(resource, destinations, options, taps);
    if (isMainThread) observeTally();
    observeFaults();
    watchStalls();
    for (const [name, instrument] of Object.entries(BUILT_IN)) {
      if (isEnabled(name)) contained(`Instrumenting ${name}`, instrument)();
    }
    contained('Instrumenting other libraries', traceOtherLibraries)();
    if (isMainThread) contained('Reading the entry file', warnOfBundledLibraries)();
  });
  if (isMainThread && !taps) announce(running.serviceName, destinations);
});

function observeFaults(): void {
  const options = { unit: '{error}', description: 'Errors that this package caught in its own code' };
  observed('observed counter', 'telemetry.faults', options).observe((report) => {
    for (const [job, count] of faults) report(count, { job });
  });
}

function noteRestart(options: TelemetryOptions): void {
  if (options.sampling && !isQuiet()) notice(`Sampling is now ${sampling.description}`);
  const ignored = START_ONLY.filter((name) => options[name] !== undefined).join(', ');
  if (!ignored) return;
  warnOnce(
    'restart',
    `Telemetry had already started, so these options are ignored: ${ignored}. Pass them to the first startTelemetry call, or set their OTEL_* variables.`,
  );
}

function announce(service: string, destinations: Destination[]): void {
  if (isQuiet()) return;
  const routes = SIGNALS.map((signal) => {
    const urls = destinations.filter((destination) => destination.signal === signal).map(displayUrl);
    return urls.length > 0 ? `${signal} to ${urls.join(' and ')}` : `${signal} off`;
  });
  notice(`${service}: ${routes.join('; ')}; sampling ${sampling.description}`);
}

function isQuiet(): boolean {
  return /^(?:none|error|warn)$/i.test(envText('OTEL_LOG_LEVEL') ?? '');
}
