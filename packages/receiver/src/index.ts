import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { problemResponse } from '@spanlab/problem';
import { createApp } from './app.js';
import type { Settings } from './settings.js';

export { readSettings, type Settings } from './settings.js';

const DRAIN_MS = 5000;
// Exporters reuse a connection every few seconds: Node's default of 5 s would close it just as they do.
const TIMEOUTS = { keepAliveTimeout: 65_000, requestTimeout: 30_000, connectionsCheckingInterval: 5000 };

export interface Receiver {
  url: string;
  /** Stops listening, and gives the requests that are under way five seconds to finish. */
  close(): void;
}

/**
 * Starts the inspector's server, which receives telemetry, keeps the newest and answers queries.
 * Give it a thread of its own: Hono's adapter replaces the global `Request` and `Response` with faster ones.
 */
export async function startReceiver(settings: Settings, { grpc = false } = {}): Promise<Receiver> {
  const { takeGrpcToo } = grpc ? await import('./grpc.js') : {};
  const app = createApp(settings);
  const listener = getRequestListener(
    async (request, env) => {
      const response = await app.fetch(request, env);
      if (!server.listening) env.outgoing.setHeader('connection', 'close');
      return response;
    },
    {
      // For HTTP/1.0, which needs no Host header.
      hostname: 'localhost',
      // The adapter would cut off a refused upload after half a second, and its sender would never read why.
      autoCleanupIncoming: false,
      errorHandler: () =>
        problemResponse({ status: 400, detail: 'The URL or the Host header is not valid.' }),
    },
  );
  const server = createServer(TIMEOUTS, listener);
  server.maxConnections = 1024;
  await once(server.listen(settings.port, settings.host), 'listening');

  const { address, family, port } = server.address() as AddressInfo;
  const url = `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
  const stopGrpc = takeGrpcToo?.(server, url, settings.maxUploadBytes);
  return {
    url,
    close() {
      stopGrpc?.();
      server.close();
      setTimeout(() => server.closeAllConnections(), DRAIN_MS).unref();
    },
  };
}
