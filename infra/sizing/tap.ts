import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';

export interface Volume {
  uploads: number;
  bytes: number;
  gzipped: number;
}

export interface Tap {
  url: string;
  /** Until this is set, uploads are refused, and the services send them again. */
  target?: string;
  /** What passed since the last call, by signal. */
  take(): Record<string, Volume | undefined>;
  close(): void;
}

/** Passes OTLP/HTTP on, and weighs it. `onUpload` sees each body that was passed on, unzipped. */
export async function openTap(onUpload?: (body: Buffer) => void): Promise<Tap> {
  let volumes: Record<string, Volume> = {};
  const server = createServer(async (request, response) => {
    try {
      const sent = await buffer(request);
      const body = request.headers['content-encoding'] === 'gzip' ? gunzipSync(sent) : sent;
      const headers = { 'content-type': request.headers['content-type'] ?? '' };
      const answer = await fetch(`${tap.target}${request.url}`, { method: 'POST', headers, body });
      const volume = (volumes[request.url?.replace('/v1/', '') ?? ''] ??= {
        uploads: 0,
        bytes: 0,
        gzipped: 0,
      });
      volume.uploads++;
      volume.bytes += body.length;
      volume.gzipped += gzipSync(body).length;
      onUpload?.(body);
      response.writeHead(answer.status, headers).end(await answer.bytes());
    } catch {
      response.writeHead(503).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const tap: Tap = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    take() {
      const taken = volumes;
      volumes = {};
      return taken;
    },
    close: () => void server.close().closeAllConnections(),
  };
  return tap;
}
