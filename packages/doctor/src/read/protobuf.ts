import protobuf from 'protobufjs';
import { readOtlpLogs } from '../otlp/logs.js';
import { readOtlpMetrics } from '../otlp/metrics.js';
import { decodeProtobuf, type Signal } from '../otlp/schema.js';
import { readOtlpSpans } from '../otlp/traces.js';
import type { Reading } from './reading.js';

const LENGTH_DELIMITED = 2;

/** An export request of any signal. */
export function readProtobuf(bytes: Buffer, reading: Reading): void {
  const signal = signalOf(bytes);
  const request = decodeProtobuf(signal, bytes);
  if (signal === 'Traces') readOtlpSpans(request, reading.spans);
  else if (signal === 'Logs') readOtlpLogs(request, reading.logs);
  else readOtlpMetrics(request, reading.metrics);
}

/** The three differ only in their records. Field 1 is a span's trace id, a metric's name and a log record's time. */
function signalOf(request: Uint8Array): Signal {
  try {
    for (const resource of messagesIn(request, 1)) {
      for (const scope of messagesIn(resource, 2)) {
        for (const record of messagesIn(scope, 2)) {
          const [first] = messagesIn(record, 1);
          if (!first) return 'Logs';
          return /^[a-z][ -~]*$/i.test(Buffer.from(first).toString('latin1')) ? 'Metrics' : 'Traces';
        }
      }
    }
  } catch {
    // Decoding names the damage.
  }
  return 'Traces';
}

function* messagesIn(message: Uint8Array, field: number): Iterable<Uint8Array> {
  for (const reader = protobuf.Reader.create(message); reader.pos < reader.len;) {
    const tag = reader.uint32();
    if (tag === field * 8 + LENGTH_DELIMITED) yield reader.bytes();
    else reader.skipType(tag & 7);
  }
}
