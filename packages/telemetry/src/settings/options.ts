import type { Attributes } from '@opentelemetry/api';
import type { SpanProcessor } from '@opentelemetry/sdk-trace';
import type { RedactionOptions } from '../redaction/redactor.js';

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
    traces?: ('otlp' | 'zipkin' | 'console')[];
    metrics?: ('otlp' | 'prometheus' | 'console')[];
    logs?: ('otlp' | 'console')[];
  };
  /** Processors of your own. Their `onEnd` runs before redaction and export. */
  spanProcessors?: SpanProcessor[];
}

/** Read by every start, so that code can set them in a process that the preload has started. */
export interface LiveOptions {
  sampling?: {
    /** The share of new traces to keep, from 0 to 1. A caller's decision is followed. */
    ratio?: number;
    /** Also keeps every request or job that fails, or takes at least this long. */
    keepFailedOrSlowerThanMs?: number;
  };
  /** On by default. `false` turns it off. */
  redaction?: RedactionOptions | false;
  logs?: {
    level?: 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent';
    /** Also adds each line to the active span as an event. */
    spanEvents?: boolean;
    /** Holds up to this many of a request's debug lines, and writes them only if it ends in a 5xx. */
    debugBuffer?: number;
  };
  http?: {
    /** Paths that get no spans or metrics, each with all below it. They add to the health probes. */
    ignorePaths?: string[];
    /** Request headers to record on server spans. No others are. */
    requestHeaders?: string[];
  };
  /** The most attribute sets that one metric may have. Default: 2000. */
  seriesLimit?: number;
  /** The longest that a flush, and so an exit, waits for the collector. Default: 5000. */
  flushTimeoutMs?: number;
}

/** An option in code wins over its environment variable, which wins over the default. */
export type TelemetryOptions = StartOptions & LiveOptions;
