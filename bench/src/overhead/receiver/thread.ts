import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { parentPort } from 'node:worker_threads';
import { count, type Upload } from './count.js';

export type ReceiverCommand = 'go-down' | 'come-up' | 'count';

// Uploads are decoded only when asked for, so that the receiver takes almost no CPU from the app under load.
const uploads: Upload[] = [];
let down = false;

const server = createServer(async (request, response) => {
  const body = await buffer(request).catch(() => undefined);
  if (!body) return;
  uploads.push({ path: request.url ?? '', gzipped: request.headers['content-encoding'] === 'gzip', body });
  response.writeHead(200, { 'content-type': 'application/x-protobuf' }).end();
});
server.keepAliveTimeout = 0;
server.on('connection', (socket) => down && socket.resetAndDestroy());
server.listen(0, '127.0.0.1', () => parentPort?.postMessage((server.address() as AddressInfo).port));

parentPort?.on('message', (command: ReceiverCommand) => {
  if (command === 'count') return parentPort?.postMessage(count(uploads.splice(0)));
  down = command === 'go-down';
  if (down) server.closeAllConnections();
  parentPort?.postMessage(down);
});
