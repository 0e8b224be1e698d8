// Spans can be hidden from inside a process. These relays see its calls from outside, and can answer them.
import { once } from 'node:events';
import { Agent, createServer as createHttpServer, request as forward } from 'node:http';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { Intercept, LabContext, Relay, Wire } from '../lab.js';

/** Stands in front of an HTTP service until the context ends. `onCall` hears of every call but health checks. */
export async function startRelay(
  context: LabContext,
  target: string | (() => string | undefined),
  onCall?: () => void,
): Promise<Relay> {
  const agent = new Agent({ keepAlive: true, timeout: 30_000 });
  let current: Intercept | undefined;

  const server = createHttpServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const { method = 'GET', url = '/', headers } = request;
    const body = await buffer(request).catch(() => Buffer.alloc(0));
    if (!url.startsWith('/health/')) {
      onCall?.();
      const answer = await current?.({ method, path: url.replace(/\?.*/, ''), headers, body });
      if (answer) {
        response
          .writeHead(answer.status, { 'content-type': 'application/json' })
          .end(JSON.stringify(answer.body));
        return;
      }
    }
    const origin = typeof target === 'string' ? target : target();
    if (!origin) return void response.destroy();
    forward(origin + url, { method, headers, agent }, (answer) => {
      answer
        .on('error', () => response.destroy())
        .pipe(response.writeHead(answer.statusCode ?? 502, answer.headers));
    })
      .on('error', () => response.destroy())
      .end(body);
  });
  context.defer(() => {
    server.close().closeAllConnections();
    agent.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    during(intercept, work) {
      current = intercept;
      return work().finally(() => (current = undefined));
    },
  };
}

const QUERIES = new Set(['find', 'aggregate', 'count', 'distinct']);
/** In an OP_MSG the command's name follows the header, the flags, a section kind, a length and a type. */
const COMMAND_OFFSET = 16 + 4 + 1 + 4 + 1;

/**
 * Counts the queries that pass through the URI that it returns, and the bytes of their replies. A URI that a
 * plain relay cannot serve comes back as it is: one with several hosts, SRV records or TLS.
 */
export async function tapMongo(context: LabContext, uri: string, wire: Wire): Promise<string> {
  const target = URL.parse(uri);
  if (target?.protocol !== 'mongodb:' || /,|(tls|ssl)=true/.test(target.host + target.search)) return uri;

  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    const host = target.hostname.replace(/^\[|\]$/g, '');
    const upstream = connect({ host, port: Number(target.port || 27017), noDelay: true });
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(socket);
      socket.on('error', () => other.destroy()).on('close', () => sockets.delete(socket));
      socket.pipe(other);
    }
    client.on('data', queryCounter(wire));
    upstream.on('data', (chunk) => (wire.mongoBytes += chunk.length));
  });
  context.defer(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const tapped = new URL(target);
  tapped.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  tapped.searchParams.set('directConnection', 'true');
  return tapped.href;
}

function queryCounter(wire: Wire): (chunk: Buffer) => void {
  let pending = Buffer.alloc(0);
  return (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length > COMMAND_OFFSET && pending.length >= pending.readUInt32LE(0)) {
      const command = pending.toString('latin1', COMMAND_OFFSET, pending.indexOf(0, COMMAND_OFFSET));
      if (QUERIES.has(command)) wire.mongoQueries++;
      pending = pending.subarray(Math.max(pending.readUInt32LE(0), COMMAND_OFFSET));
    }
  };
}
