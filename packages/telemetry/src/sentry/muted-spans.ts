import {
  context,
  INVALID_SPAN_CONTEXT,
  trace,
  type Context,
  type Span,
  type SpanOptions,
  type Tracer,
  type TracerProvider,
} from '@opentelemetry/api';
import { untraced } from '../context/untraced.js';
import { warnOnce } from '../notices.js';
import { processWide } from '../process-wide.js';
import type { SentryClient } from './sdk.js';

// With tracing on, `Sentry.init` instruments HTTP and the databases a second time, and its spans come to our provider.

/** Each span that was not started, and the context that goes on in its place. */
const muted = processWide('sentry-muted-spans', () => new WeakMap<Span, Context>());

const mutedTransports = processWide('sentry-muted-transports', () => new WeakSet<object>());

/** Sentry's own calls to its server get no spans. */
export function muteTransport(client: SentryClient | undefined): void {
  const transport = client?.getTransport();
  if (!transport || mutedTransports.has(transport)) return;
  mutedTransports.add(transport);
  const send = transport.send.bind(transport);
  transport.send = (envelope) => untraced(() => send(envelope));
}

export function contextBehind(given: Context): Context | undefined {
  const span = trace.getSpan(given);
  return span && muted.get(span);
}

/** Leaves out the spans of Sentry's instrumentations. Those that the app starts through Sentry are kept. */
export function muteSentryInstrumentations(provider: TracerProvider): void {
  const getTracer = provider.getTracer.bind(provider);
  provider.getTracer = (name, ...rest) => {
    const tracer = getTracer(name, ...rest);
    if (!('__SENTRY__' in globalThis)) return tracer;
    if (String(name).startsWith('@sentry/')) return muting(tracer, isAutomatic);
    // Sentry 9 uses the same instrumentations as we do, so only the caller tells them apart.
    const isSentrys = /instrumentation/.test(name) && /@sentry[\\/]/.test(String(new Error().stack));
    return isSentrys ? muting(tracer, () => true) : tracer;
  };
}

/** We trace no model calls, so Sentry's spans for those double nothing. */
function isAutomatic({ attributes }: SpanOptions): boolean {
  return /^auto\.(?!ai\.|vercelai)/.test(String(attributes?.['sentry.origin']));
}

function muting(tracer: Tracer, isMuted: (options: SpanOptions) => boolean): Tracer {
  // The SDK's `startActiveSpan` calls this `startSpan` too.
  const quiet = Object.create(tracer) as Tracer;
  quiet.startSpan = (name, options = {}, parent = context.active()) => {
    if (!isMuted(options)) return tracer.startSpan(name, options, contextBehind(parent) ?? parent);
    warnOnce(
      'sentry tracing',
      "Sentry's own spans are turned off, because this package traces the same calls. Its error reports are not affected. To have these traces in Sentry, replace Sentry.init with startSentry(Sentry, { sendTraces: true }).",
    );
    const span = trace.wrapSpanContext(INVALID_SPAN_CONTEXT);
    muted.set(span, context.active());
    return span;
  };
  return quiet;
}
