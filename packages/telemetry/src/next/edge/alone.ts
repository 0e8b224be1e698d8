import { context, propagation, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { parseKeyPairsIntoRecord } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, TracerProvider, type SpanProcessor } from '@opentelemetry/sdk-trace';
import { createPropagator } from '../../context/propagators.js';
import { flushReporters } from '../../errors/reporters.js';
import { redactSpan } from '../../redaction/redact-span.js';
import { createRedactor, NO_REDACTION } from '../../redaction/redactor.js';
import { configureSampling, liveSampler } from '../../sampling/sampler.js';
import { linkSentry } from '../../sentry/link.js';
import { destinationsFor } from '../../settings/destinations.js';
import { envFlag, envText } from '../../settings/environment.js';
import { live } from '../../settings/live.js';
import type { StartOptions } from '../../settings/options.js';
import { running } from '../../start/running.js';
import type { NextOptions } from '../options.js';
import { adaptForNext, thinnedOut } from '../tracer.js';
import { propagateOnFetch, servingRequests } from './platform.js';

/** Traces and errors on an edge platform, where there is no Node side. Spans leave as OTLP JSON. */
export function startAlone<SentryOptions>(options: NextOptions<SentryOptions>): void {
  if (running.started) return;
  running.started = true;
  running.serviceName = options.serviceName ?? envText('OTEL_SERVICE_NAME') ?? 'unknown_service';
  live.redactor = options.redaction === false ? NO_REDACTION : createRedactor(options.redaction);
  configureSampling({ ratio: options.sampling?.ratio });

  // On edge, Sentry keeps its scopes in a context manager of its own, which then serves spans too.
  const sentry =
    options.sentry && linkSentry(options.sentry, options.sentryOptions) ? options.sentry : undefined;
  if (!sentry) context.setGlobalContextManager(new AsyncLocalStorageContextManager());
  propagation.setGlobalPropagator(createPropagator());
  propagateOnFetch();

  const provider = new TracerProvider({
    resource: resourceFromAttributes({
      ...options.resourceAttributes,
      'service.name': running.serviceName,
      'service.version': options.serviceVersion,
    }),
    sampler: liveSampler,
    spanProcessors: envFlag('OTEL_SDK_DISABLED') ? [] : exportersFor(options),
  });
  const flush = (): Promise<unknown> => Promise.allSettled([provider.forceFlush(), flushReporters()]);
  trace.setGlobalTracerProvider(
    adaptForNext(provider, (tracer) => thinnedOut(servingRequests(tracer, sentry, flush))),
  );
}

function exportersFor(options: StartOptions): SpanProcessor[] {
  const headers = { ...parseKeyPairsIntoRecord(envText('OTEL_EXPORTER_OTLP_HEADERS')), ...options.headers };
  return destinationsFor('traces', { ...options, protocol: 'http/json' })
    .filter(({ kind }) => kind === 'http/json')
    .map(({ url }) => {
      const batches = new BatchSpanProcessor({ exporter: new OTLPTraceExporter({ url, headers }) });
      return {
        onStart() {},
        onEnd(span) {
          batches.onEnd(redactSpan(span, live.redactor));
        },
        forceFlush: () => batches.forceFlush(),
        shutdown: () => batches.shutdown(),
      };
    });
}
