import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { count } from './count.js';
import { DATADOG_PATH, decode, type Upload } from './decode.js';

export type ReceiverCommand = 'go-down' | 'come-up' | 'count' | 'read';

/** A flush need not wait for an export that was already under way. */
const QUIET_MS = 100;

// Uploads are decoded only when asked for, so that the receiver takes almost no CPU from the app under load.
const uploads: Upload[] = [];
let lastUploadAt = 0;
let down = false;

const server = createServer(async (request, response) => {
  const body = await buffer(request).catch(() => undefined);
  if (!body) return;
  const path = request.url ?? '';
  uploads.push({ path, gzipped: request.headers['content-encoding'] === 'gzip', body });
  lastUploadAt = performance.now();
  if (path === DATADOG_PATH) response.end('{"rate_by_service":{}}');
  else response.writeHead(200, { 'content-type': 'application/x-protobuf' }).end();
});
server.keepAliveTimeout = 0;
server.on('connection', (socket) => down && socket.resetAndDestroy());
server.listen(0, '127.0.0.1', () => parentPort?.postMessage((server.address() as AddressInfo).port));

parentPort?.on('message', async (command: ReceiverCommand) => {
  if (command === 'count' || command === 'read') {
    while (performance.now() - lastUploadAt < QUIET_MS) await pause(QUIET_MS / 4);
    const arrived = decode(uploads.splice(0));
    return parentPort?.postMessage(command === 'count' ? count(arrived) : arrived);
  }
  down = command === 'go-down';
  if (down) server.closeAllConnections();
  parentPort?.postMessage(down);
});
