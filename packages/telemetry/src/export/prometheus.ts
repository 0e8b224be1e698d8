import { MetricReader } from '@opentelemetry/sdk-metrics';
import { errorMessage } from '../errors/exception.js';
import { notice } from '../notices.js';
import { displayUrl, type Destination } from '../settings/destinations.js';
import { outsideBackground } from './background.js';
import { SDK_SERIES_LIMIT } from './metric-readers.js';

/** Collects only when asked. */
export class PullReader extends MetricReader {
  protected override async onShutdown(): Promise<void> {}
  protected override async onForceFlush(): Promise<void> {}
}

/** The reader is needed at once, and the exporter that serves it is loaded afterwards. */
export function prometheusReader(destination: Destination): MetricReader {
  const reader = new PullReader({ cardinalitySelector: () => SDK_SERIES_LIMIT });
  serve(reader, new URL(destination.url)).catch((error) => {
    notice(`Metrics are not served at ${displayUrl(destination)}: ${errorMessage(error)}`);
  });
  return reader;
}

async function serve(reader: MetricReader, { hostname, port }: URL): Promise<void> {
  const { PrometheusExporter } = await outsideBackground(() => import('@opentelemetry/exporter-prometheus'));
  const { forPrometheus } = await outsideBackground(() => import('./prometheus-names.js'));
  const host = hostname.replace(/^\[|\]$/g, '');
  const exporter = new PrometheusExporter({ host, port: Number(port || 80), preventServerStart: true });
  exporter.setMetricProducer({
    async collect(options) {
      const { resourceMetrics, errors } = await reader.collect(options);
      return { resourceMetrics: forPrometheus(resourceMetrics), errors };
    },
  });
  await exporter.startServer();
}
