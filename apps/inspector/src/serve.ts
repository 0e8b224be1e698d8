import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { parentPort } from 'node:worker_threads';
import { createInspector } from './inspector.js';
import { readSettings } from './settings.js';

const DRAIN_MS = 5000;

async function listen(): Promise<void> {
  const settings = readSettings(process.env);
  const server = createInspector(settings);
  await once(server.listen(settings.port, settings.host), 'listening');

  parentPort?.once('message', () => {
    server.close();
    setTimeout(() => server.closeAllConnections(), DRAIN_MS).unref();
  });
  const { address, family, port } = server.address() as AddressInfo;
  console.log(`inspector listening on http://${family === 'IPv6' ? `[${address}]` : address}:${port}`);
}

/** Serves until the parent thread sends a message, then finishes the requests that are under way. */
export function serve(): Promise<void> {
  return listen().catch((error: NodeJS.ErrnoException) => {
    const advice = error.code === 'EADDRINUSE' ? '. Stop what holds the port, or set PORT to another.' : '';
    console.error(`The inspector cannot start. ${error.message}${advice}`);
    process.exitCode = 1;
  });
}
