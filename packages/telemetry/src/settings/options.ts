import type { Attributes } from '@opentelemetry/api';
import type { SpanProcessor } from '@opentelemetry/sdk-trace';
import type { LiveOptions } from './live-options.js';

export type Protocol = 'http/protobuf' | 'http/json' | 'grpc';

/** Read by the first start only. */
export interface StartOptions {
  /** Default: `OTEL_SERVICE_NAME`, then the name in the app's package.json. */
  serviceName?: string;
  serviceVersion?: string;
  resourceAttributes?: Attributes;
  /** The collector's base URL, for all three signals. Default: `http://localhost:4318`. */
  endpoint?: string;
  protocol?: Protocol;
  /** Sent with every export, such as a vendor's API key. */
  headers?: Record<string, string>;
  /** An empty list turns a signal off. Default: `['otlp']` for each. */
  exporters?: {
    traces?: ('otlp' | 'zipkin' | 'sentry' | 'console')[];
    metrics?: ('otlp' | 'prometheus' | 'pushgateway' | 'console')[];
    logs?: ('otlp' | 'console')[];
  };
  /**
   * A Prometheus Pushgateway, which then gets the metrics too, unless `exporters.metrics` leaves it out.
   * The grouping key is the service and the host, so each run replaces the last. To set your own, end the URL
   * with `/metrics/job/…`.
   */
  pushgatewayUrl?: string;
  /** Processors of your own. Their `onEnd` runs before redaction and export. */
  spanProcessors?: SpanProcessor[];
}

/** An option in code wins over its environment variable, which wins over the default. */
export type TelemetryOptions = StartOptions & LiveOptions;
