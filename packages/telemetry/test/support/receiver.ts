import { createServer, type IncomingHttpHeaders } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { listen } from './collector.js';

export interface Call {
  signal: 'traces' | 'metrics' | 'logs';
  path: string;
  headers: IncomingHttpHeaders;
  /** Unzipped, and without gRPC's frame. */
  body: Buffer;
  at: number;
}

/** Over gRPC, `status` is the gRPC status, and `headers` are trailers. */
export type Answer =
  { status?: number; headers?: Record<string, string>; body?: string | Buffer } | 'hang' | 'trickle';

export const PROTOCOLS = ['http/json', 'http/protobuf', 'grpc'] as const;

/** A collector whose every answer the test decides. `nth` counts the calls for that signal, from 0. */
export async function startReceiver(
  protocol: string,
  answer: (call: Call, nth: number) => Answer = () => ({}),
) {
  const calls: Call[] = [];
  const of = (signal: Call['signal']) => calls.filter((call) => call.signal === signal);
  const isGrpc = protocol === 'grpc';

  async function handle(request: any, response: any) {
    const bytes = await buffer(request).catch(() => undefined);
    if (!bytes?.length) return;
    const isZipped = isGrpc ? bytes[0] === 1 : request.headers['content-encoding'] === 'gzip';
    const message = bytes.subarray(isGrpc ? 5 : 0);
    const call: Call = {
      signal: (/metrics|logs/.exec(request.url)?.[0] ?? 'traces') as Call['signal'],
      path: request.url,
      headers: request.headers,
      body: isZipped ? gunzipSync(message) : message,
      at: performance.now(),
    };
    const given = answer(call, of(call.signal).length);
    calls.push(call);
    if (given === 'hang') return;
    if (isGrpc) response.setHeader('content-type', 'application/grpc');
    if (given === 'trickle') {
      // To gRPC, the start of a long message.
      response.write(Buffer.from([0, 0, 1, 0, 0]));
      const drip = setInterval(() => response.write(' '), 20);
      return response.on('close', () => clearInterval(drip));
    }
    const body = Buffer.from(given.body ?? '');
    if (!isGrpc) return response.writeHead(given.status ?? 200, given.headers).end(body);
    const frame = Buffer.alloc(5);
    frame.writeUInt32BE(body.length, 1);
    response.addTrailers({ 'grpc-status': String(given.status ?? 0), ...given.headers });
    response.end(given.status ? '' : Buffer.concat([frame, body]));
  }

  const url = await listen(isGrpc ? createHttp2Server(handle) : createServer(handle));
  const env =
    protocol === 'zipkin'
      ? { OTEL_TRACES_EXPORTER: 'zipkin', OTEL_EXPORTER_ZIPKIN_ENDPOINT: `${url}/api/v2/spans` }
      : { OTEL_EXPORTER_OTLP_ENDPOINT: url, OTEL_EXPORTER_OTLP_PROTOCOL: protocol };
  // Tests count the calls, so metrics leave only with a flush.
  return { url, calls, of, env: { ...env, OTEL_METRIC_EXPORT_INTERVAL: '3600000' } };
}

/** A protobuf message of small fields, by their numbers. */
export function message(fields: Record<number, number | string | Buffer>): Buffer {
  const varint = (value: number): number[] =>
    value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
  return Buffer.from(
    Object.entries(fields).flatMap(([field, value]) => {
      if (typeof value === 'number') return [Number(field) * 8, ...varint(value)];
      return [Number(field) * 8 + 2, ...varint(Buffer.byteLength(value)), ...Buffer.from(value)];
    }),
  );
}
