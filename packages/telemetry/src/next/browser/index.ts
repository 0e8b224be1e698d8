import { propagation, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { BatchSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import { SCOPE } from '../../scope.js';
import { DEFAULT_BROWSER_PATH, LIMITS, SENT_AT_HEADER } from './limits.js';
import { tracePageLoad } from './page-load.js';

export interface BrowserOptions {
  /** The route that exports `receiveBrowserSpans`. Default: `/api/telemetry`. */
  path?: string;
  /** `false` leaves out this page's load and its Web Vitals. */
  pageLoad?: boolean;
}

/**
 * For `instrumentation-client.ts`. Adds the page load and its Web Vitals to the trace that rendered the page,
 * and registers a tracer for the page's own spans. A static page has no server trace, so its load starts one.
 *
 * The spans are `page load` and, below it, `web vital TTFB`, `FCP`, `LCP`, `CLS` and `INP`, with the attributes
 * `browser.web_vital.value` and `.rating`.
 */
export function startBrowserTelemetry({
  path = DEFAULT_BROWSER_PATH,
  pageLoad = true,
}: BrowserOptions = {}): void {
  const exporter = new OTLPTraceExporter({
    url: new URL(path, location.origin).href,
    headers: async () => ({ [SENT_AT_HEADER]: String(Date.now()) }),
  });
  const provider = new TracerProvider({
    spanLimits: {
      attributeCountLimit: LIMITS.attributes,
      attributePerEventCountLimit: LIMITS.attributes,
      attributeValueLengthLimit: LIMITS.valueLength,
      eventCountLimit: LIMITS.events,
    },
    spanProcessors: [
      new BatchSpanProcessor({
        exporter,
        maxExportBatchSize: LIMITS.spansPerPost,
        scheduledDelayMillis: 500,
      }),
    ],
  });
  if (!trace.setGlobalTracerProvider(provider)) return;
  propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  if (!pageLoad) return;

  const traceparent = document.querySelector<HTMLMetaElement>('meta[name="traceparent"]')?.content;
  tracePageLoad(provider.getTracer(SCOPE), propagation.extract(ROOT_CONTEXT, { traceparent }));
}
