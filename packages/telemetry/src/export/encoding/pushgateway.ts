import { PrometheusSerializer } from '@opentelemetry/exporter-prometheus';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { Encoding } from '../batch.js';
import { forPrometheus } from '../prometheus-names.js';

/** The page that a scrape would get. */
export function pushgatewayEncoding(url: string): Encoding {
  const serializer = new PrometheusSerializer();
  // The gateway overwrites the labels of the grouping key, and refuses the push if two series are then alike.
  const key = new URL(url).pathname.replace(/^.*?\/metrics\/(?=job[/@])/, '').split('/');
  const taken = key.filter((_, index) => index % 2 === 0).map((label) => label.replace('@base64', ''));
  return {
    contentType: 'text/plain; version=0.0.4',
    encode(batch) {
      const page = serializer.serialize(forPrometheus(batch as ResourceMetrics, ['instance', ...taken]));
      return Buffer.from(`${page}\n`);
    },
  };
}
