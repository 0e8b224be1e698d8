// Spans can be hidden from inside a process. These relays count its calls from outside.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface Tap {
  /** The tapped URL, with the relay as its host. */
  url: string;
  close(): void;
}

const QUERIES = new Set(['find', 'aggregate', 'count', 'distinct']);
/** In an OP_MSG the command's name follows the header, the flags, a section kind, a length and a type. */
const COMMAND_OFFSET = 16 + 4 + 1 + 4 + 1;

/** Undefined for a URI that a plain relay cannot serve: several hosts, SRV records or TLS. */
export async function tapMongo(uri: string, onQuery: () => void): Promise<Tap | undefined> {
  const target = URL.parse(uri);
  if (target?.protocol !== 'mongodb:' || /,|(tls|ssl)=true/.test(target.host + target.search)) return;
  target.searchParams.set('directConnection', 'true');

  return relay(target, 27017, () => {
    let pending = Buffer.alloc(0);
    return (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length > COMMAND_OFFSET && pending.length >= pending.readUInt32LE(0)) {
        if (QUERIES.has(pending.toString('latin1', COMMAND_OFFSET, pending.indexOf(0, COMMAND_OFFSET)))) {
          onQuery();
        }
        pending = pending.subarray(Math.max(pending.readUInt32LE(0), COMMAND_OFFSET));
      }
    };
  });
}

/** Counts every request but health checks. */
export async function tapHttp(url: string, onRequest: () => void): Promise<Tap> {
  const tap = await relay(new URL(url), 80, () => (chunk) => {
    // Clients wait for an answer before they reuse a connection, so a request starts a chunk.
    if (/^[A-Z]+ \/(?!health\/)\S* HTTP\/1\.1\r\n/.test(chunk.toString('latin1'))) onRequest();
  });
  return { ...tap, url: new URL(tap.url).origin };
}

async function relay(target: URL, defaultPort: number, reader: () => (chunk: Buffer) => void): Promise<Tap> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    const host = target.hostname.replace(/^\[|\]$/g, '');
    const upstream = connect({ host, port: Number(target.port || defaultPort), noDelay: true });
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(socket);
      socket.on('error', () => other.destroy()).on('close', () => sockets.delete(socket));
      socket.pipe(other);
    }
    client.on('data', reader());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const url = new URL(target);
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: url.href,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
