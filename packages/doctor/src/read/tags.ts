import type { Attributes, Span } from '../model.js';
import { KINDS } from '../otlp/traces.js';
import { readEnum } from '../otlp/values.js';
import { text } from './fields.js';

/** Jaeger and Zipkin have no fields for these, so OpenTelemetry's exporters put them into tags. */
export function liftTags(tags: Attributes): Pick<Span, 'kind' | 'status' | 'statusMessage' | 'scope'> {
  const code = text(tags['otel.status_code']).toUpperCase();
  // Zipkin's `error` tag holds the message, and marks a failure even when it is empty.
  const error = text(tags.error);
  const failed = code === 'ERROR' || (tags.error != null && error.toLowerCase() !== 'false');
  return {
    kind: readEnum(tags['span.kind'], KINDS) ?? 'internal',
    status: failed ? 'error' : code === 'OK' ? 'ok' : 'unset',
    statusMessage:
      text(tags['otel.status_description']) || (/^(?:true|false|)$/i.test(error) ? undefined : error),
    scope: text(tags['otel.scope.name'] ?? tags['otel.library.name']),
  };
}
