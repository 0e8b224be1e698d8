import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import type { LabContext } from '../../lab.js';

/** Stands in front of an OTLP receiver and keeps every byte on its way there, decompressed. */
export async function startRecorder(
  context: LabContext,
  target: string,
): Promise<{ url: string; bodies: Buffer[] }> {
  const bodies: Buffer[] = [];

  async function relay(request: IncomingMessage): Promise<number> {
    const sent = await buffer(request);
    const body = request.headers['content-encoding'] === 'gzip' ? gunzipSync(sent) : sent;
    bodies.push(body);
    const headers = { 'content-type': request.headers['content-type'] ?? '' };
    const response = await fetch(target + request.url, {
      method: 'POST',
      headers,
      body,
      signal: context.signal,
    });
    await response.arrayBuffer();
    return response.status;
  }

  const server = createServer(async (request, response) => {
    response.writeHead(await relay(request).catch(() => 502)).end();
  }).listen(0, '127.0.0.1');
  context.defer(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, bodies };
}
