import { request, type Server as HttpServer } from 'node:http';
import type { Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import grpc from '@grpc/grpc-js';

const SIGNALS = { traces: 'trace.v1.Trace', logs: 'logs.v1.Logs', metrics: 'metrics.v1.Metrics' };
/** How HTTP/2 begins. No method of HTTP/1 does. */
const PREFACE = 'PRI';
const SILENCE_MS = 30_000;
const CODES: Record<number, grpc.status> = {
  400: grpc.status.INVALID_ARGUMENT,
  413: grpc.status.RESOURCE_EXHAUSTED,
  503: grpc.status.UNAVAILABLE,
};

const asItIs = (bytes: Buffer): Buffer => bytes;

/**
 * Makes a server of OTLP over HTTP take gRPC on the same port, since one endpoint variable serves exporters of both
 * kinds. The messages are the same, so each is handed to the HTTP route. Returns a function that stops it.
 */
export function takeGrpcToo(server: HttpServer, url: string, maxBytes: number): () => void {
  const grpcServer = new grpc.Server({
    'grpc.max_receive_message_length': maxBytes,
    'grpc.enable_channelz': 0,
  });
  for (const [signal, service] of Object.entries(SIGNALS)) {
    const handle: grpc.handleUnaryCall<Buffer, Buffer> = (call, answer) =>
      forward(`${url}/v1/${signal}`, call.request, answer);
    grpcServer.register(
      `/opentelemetry.proto.collector.${service}Service/Export`,
      handle,
      asItIs,
      asItIs,
      'unary',
    );
  }
  const injector = grpcServer.createConnectionInjector(grpc.ServerCredentials.createInsecure());

  const serveHttp = server.listeners('connection');
  server.removeAllListeners('connection').on('connection', (socket: Socket) => {
    const drop = (): void => void socket.destroy();
    socket.setTimeout(SILENCE_MS, drop).on('error', drop).on('end', drop);
    socket.once('data', (first: Buffer) => {
      socket.setTimeout(0, drop).off('end', drop).pause().unshift(first);
      if (first.toString('latin1', 0, PREFACE.length) === PREFACE) return injector.injectConnection(socket);
      for (const serve of serveHttp) serve.call(server, socket);
      socket.resume();
    });
  });
  return () => grpcServer.forceShutdown();
}

function forward(url: string, message: Buffer, answer: grpc.sendUnaryData<Buffer>): void {
  const fail = ({ message: details }: Error): void => answer({ code: grpc.status.UNAVAILABLE, details });
  request(url, { method: 'POST', headers: { 'content-type': 'application/x-protobuf' } }, (response) => {
    const { statusCode = 500 } = response;
    buffer(response).then((body) => {
      if (statusCode === 200) answer(null, body);
      else
        answer({
          code: CODES[statusCode] ?? grpc.status.INTERNAL,
          details: /[A-Z][ -~]{8,}/.exec(String(body))?.[0],
        });
    }, fail);
  })
    .on('error', fail)
    .end(message);
}
