import type { IncomingMessage } from 'node:http';
import {
  decodeLogs,
  decodeMetrics,
  decodeTraces,
  encodeOtlpStatus,
  InputError,
  type OtlpEncoding,
} from '@spanlab/doctor';
import { HttpError, json, type Reply, type Route } from '../http/route.js';
import { MAX_SERIES_CHARACTERS } from '../store/series.js';
import type { Store } from '../store/store.js';
import { refuseIfTooDense } from './density.js';
import type { Uploads } from './uploads.js';

const ENCODINGS = new Map<string | undefined, OtlpEncoding>([
  ['application/x-protobuf', 'protobuf'],
  ['application/json', 'json'],
]);

const INTERNAL = 13;
const GRPC_CODES: Record<number, number> = { 400: 3, 413: 8, 415: 3, 503: 14 };

interface Signal {
  path: string;
  /** The field of `partialSuccess` that counts what was not kept, and why it was not. */
  rejected: { field: string; reason: string };
  /** Returns how many records were not kept. */
  accept(body: Buffer, encoding: OtlpEncoding): number;
}

function signalsOf({ window, series, received }: Store): Signal[] {
  const reason = `A trace may hold at most ${window.maxTraceBytes} bytes. Raise INSPECTOR_MAX_MB to keep more.`;
  return [
    {
      path: '/v1/traces',
      rejected: { field: 'rejectedSpans', reason },
      accept(body, encoding) {
        const spans = decodeTraces(body, encoding);
        for (const span of spans) received.spans.add(span.service);
        return window.add('spans', spans);
      },
    },
    {
      path: '/v1/logs',
      rejected: { field: 'rejectedLogRecords', reason },
      accept(body, encoding) {
        const logs = decodeLogs(body, encoding);
        received.logs += logs.length;
        return window.add('logs', logs);
      },
    },
    {
      path: '/v1/metrics',
      rejected: {
        field: 'rejectedDataPoints',
        reason: `A series' name and attributes may have at most ${MAX_SERIES_CHARACTERS} characters.`,
      },
      accept(body, encoding) {
        const points = decodeMetrics(body, encoding);
        received.metricPoints += points.length;
        return series.add(points);
      },
    },
  ];
}

function encodingOf(request: IncomingMessage): OtlpEncoding | undefined {
  return ENCODINGS.get(request.headers['content-type']?.split(';')[0]?.trim().toLowerCase());
}

function protobuf(body: Uint8Array, status = 200): Reply {
  return { status, headers: { 'content-type': 'application/x-protobuf' }, body };
}

function success(encoding: OtlpEncoding, rejected: number, { field, reason }: Signal['rejected']): Reply {
  if (encoding === 'json') {
    return json(rejected ? { partialSuccess: { [field]: String(rejected), errorMessage: reason } } : {});
  }
  if (!rejected) return protobuf(new Uint8Array());
  // A partial success has the same two fields as a Status. It is field 1 of the response, and under 128 bytes.
  const partialSuccess = encodeOtlpStatus(rejected, reason);
  return protobuf(Uint8Array.of(0x0a, partialSuccess.length, ...partialSuccess));
}

function explain({ status, message }: HttpError, request: IncomingMessage): Reply {
  const code = GRPC_CODES[status] ?? INTERNAL;
  return encodingOf(request) === 'protobuf'
    ? protobuf(encodeOtlpStatus(code, message), status)
    : json({ code, message }, status);
}

export function otlpRoutes(store: Store, uploads: Uploads): Route[] {
  return signalsOf(store).map(({ path, rejected, accept }) => ({
    method: 'POST',
    path,
    crossOrigin: true,
    explain,
    handle: uploads.handler((body, { request }) => {
      const encoding = encodingOf(request);
      if (!encoding) {
        const sent = request.headers['content-type'] ?? '';
        throw new HttpError(
          415,
          `Content-Type "${sent}" is not OTLP. Use ${[...ENCODINGS.keys()].join(' or ')}.`,
        );
      }
      refuseIfTooDense(body, encoding);
      try {
        return success(encoding, accept(body, encoding), rejected);
      } catch (error) {
        if (error instanceof InputError)
          throw new HttpError(400, `The body cannot be read: ${error.message}.`);
        throw error;
      }
    }),
  }));
}
