import { decodeLogs, decodeTraces, encodeOtlpStatus, InputError, type OtlpEncoding } from '@spanlab/doctor';
import { decodeMetricPoints } from '@spanlab/doctor/internal';
import { Hono, type Context } from 'hono';
import { asHttpError, HttpError } from '../http/errors.js';
import { crossOrigin, type Env } from '../http/middleware.js';
import { MAX_SERIES_CHARACTERS } from '../store/series.js';
import type { Store } from '../store/store.js';
import { refuseIfTooDense } from './density.js';
import type { Uploads } from './uploads.js';

const ENCODINGS = new Map<string | undefined, OtlpEncoding>([
  ['application/x-protobuf', 'protobuf'],
  ['application/json', 'json'],
]);

/** Where Sentry takes OTLP, so that the inspector's DSN stands in for a real one. A span sent to both is stored twice. */
const SENTRY_OTLP = '/api/:project/integration/otlp';

const PROTOBUF = { 'content-type': 'application/x-protobuf' };
const INTERNAL = 13;
const GRPC_CODES: Record<number, number> = { 400: 3, 413: 8, 415: 3, 503: 14 };

interface Signal {
  paths: string[];
  /** The field of `partialSuccess` that counts what was not kept, and why it was not. */
  rejected: { field: string; reason: string };
  /** Returns how many records were not kept. */
  accept(body: Buffer, encoding: OtlpEncoding): number;
}

function signalsOf({ window, series, history, operations, calls, received }: Store): Signal[] {
  const reason = `A trace may hold at most ${window.maxTraceBytes} bytes. Raise INSPECTOR_MAX_MB to keep more.`;
  return [
    {
      paths: ['/v1/traces', `${SENTRY_OTLP}/v1/traces`],
      rejected: { field: 'rejectedSpans', reason },
      accept(body, encoding) {
        const spans = decodeTraces(body, encoding);
        for (const span of spans) received.spans.add(span.service);
        operations.add(spans);
        calls.add(spans);
        return window.add('spans', spans);
      },
    },
    {
      paths: ['/v1/logs', `${SENTRY_OTLP}/v1/logs`],
      rejected: { field: 'rejectedLogRecords', reason },
      accept(body, encoding) {
        const logs = decodeLogs(body, encoding);
        received.logs += logs.length;
        return window.add('logs', logs);
      },
    },
    {
      paths: ['/v1/metrics'],
      rejected: {
        field: 'rejectedDataPoints',
        reason: `A series' name and attributes may have at most ${MAX_SERIES_CHARACTERS} characters.`,
      },
      accept(body, encoding) {
        const { points, accumulations } = decodeMetricPoints(body, encoding);
        history.add(points, accumulations);
        received.metricPoints += points.length;
        return series.add(points);
      },
    },
  ];
}

function encodingOf(c: Context): OtlpEncoding | undefined {
  return ENCODINGS.get(c.req.header('content-type')?.split(';')[0]?.trim().toLowerCase());
}

function success(c: Context, rejected: number, { field, reason }: Signal['rejected']): Response {
  if (encodingOf(c) === 'json') {
    return c.json(rejected ? { partialSuccess: { [field]: String(rejected), errorMessage: reason } } : {});
  }
  if (!rejected) return c.body(new Uint8Array(), 200, PROTOBUF);
  // A partial success has the same two fields as a Status. It is field 1 of the response, and under 128 bytes.
  const partialSuccess = encodeOtlpStatus(rejected, reason);
  return c.body(Uint8Array.of(0x0a, partialSuccess.length, ...partialSuccess), 200, PROTOBUF);
}

/** OTLP returns an error as a `google.rpc.Status`, in the request's encoding. */
function failure(error: Error, c: Context): Response {
  const { status, message } = asHttpError(error);
  const code = GRPC_CODES[status] ?? INTERNAL;
  return encodingOf(c) === 'protobuf'
    ? c.body(Uint8Array.from(encodeOtlpStatus(code, message)), status, PROTOBUF)
    : c.json({ code, message }, status);
}

function receive({ accept, rejected }: Signal, body: Buffer, c: Context): Response {
  const encoding = encodingOf(c);
  if (!encoding) {
    const sent = c.req.header('content-type') ?? '';
    throw new HttpError(
      415,
      `Content-Type "${sent}" is not OTLP. Use ${[...ENCODINGS.keys()].join(' or ')}.`,
    );
  }
  refuseIfTooDense(body, encoding);
  try {
    return success(c, accept(body, encoding), rejected);
  } catch (error) {
    if (error instanceof InputError) throw new HttpError(400, `The body cannot be read: ${error.message}.`);
    throw error;
  }
}

export function otlpRoutes(store: Store, uploads: Uploads): Hono<Env> {
  const routes = new Hono<Env>().onError(failure);
  for (const signal of signalsOf(store)) {
    const handler = uploads.handler((body, c) => receive(signal, body, c));
    routes.on(['POST', 'OPTIONS'], signal.paths, crossOrigin, handler);
  }
  return routes;
}
