import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import { ZipkinExporter } from '@opentelemetry/exporter-zipkin';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import type { Encoding } from '../batch.js';
import { ValidItems } from './valid-items.js';

interface ZipkinSpan {
  timestamp: number;
}

/** The exporter does not offer its conversion alone, so its last step is replaced. Its version is pinned for that. */
export function zipkinEncoding(url: string): Encoding {
  const valid = new ValidItems({ structure: asTag });
  let converted: ZipkinSpan[] = [];
  const exporter = new ZipkinExporter({ url });
  Reflect.set(exporter, '_send', (spans: ZipkinSpan[], done: (result: ExportResult) => void) => {
    converted = spans;
    done({ code: ExportResultCode.SUCCESS });
  });
  return {
    contentType: 'application/json',
    encode(batch) {
      exporter.export(
        (batch as ReadableSpan[]).map((span) => valid.span(span)),
        () => undefined,
      );
      // Zipkin reads whole microseconds only.
      const spans = converted.splice(0).map((span) => ({ ...span, timestamp: Math.round(span.timestamp) }));
      return Buffer.from(JSON.stringify(spans));
    },
  };
}

/** A tag is a text. A flat list is joined with commas, as the exporter does. */
function asTag(value: object): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  const isFlat = Array.isArray(value) && value.every((item) => typeof item !== 'object' || item === null);
  return isFlat ? value : JSON.stringify(value);
}
