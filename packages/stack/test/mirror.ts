import { execFileSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** What the server does to one request for the file. `cut` and `stall` come after a quarter of it. */
export type Mishap = 'cut' | 'stall' | 'silence' | 'damage' | 'no ranges' | number;

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'spanlab-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An archive laid out as MongoDB's, whose `program` is a shell script. */
export function archiveOf(script: string, program = 'mongod'): Buffer {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'mongodb/bin'), { recursive: true });
  writeFileSync(join(folder, 'mongodb/bin', program), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return execFileSync('tar', ['-czf', '-', '-C', folder, 'mongodb']);
}

/** A download host on loopback that has `file` at every path. Each of `mishaps` befalls one request for it, in turn. */
export async function startMirror(file: Buffer, mishaps: Mishap[] = []) {
  const mirror = {
    url: '',
    mishaps,
    checksums: { sha256: `${hash('sha256', file)}  file\n` } as Record<string, string>,
    /** Of the requests for the file. */
    paths: [] as string[],
    offsets: [] as number[],
    close: () => void server.close().closeAllConnections(),
  };

  function send(response: ServerResponse, offset: number, mishap: Mishap | undefined) {
    if (mishap === 'silence') return;
    if (typeof mishap === 'number') return void response.writeHead(mishap).end();
    if (offset >= file.length) return void response.writeHead(416).end();
    const from = mishap === 'no ranges' ? 0 : offset;
    const rest = file.subarray(from);
    response.writeHead(from ? 206 : 200, {
      'content-length': rest.length,
      ...(from && { 'content-range': `bytes ${from}-${file.length - 1}/${file.length}` }),
    });
    if (mishap !== 'cut' && mishap !== 'stall')
      return void response.end(mishap === 'damage' ? Buffer.alloc(rest.length) : rest);
    response.write(rest.subarray(0, file.length / 4), () => mishap === 'cut' && response.socket?.end());
  }

  const server = createServer((request, response) => {
    const kind = /\.(sha256|md5)$/.exec(request.url!)?.[1];
    if (kind) return void response.writeHead(mirror.checksums[kind] ? 200 : 403).end(mirror.checksums[kind]);
    const offset = Number(/\d+/.exec(request.headers.range ?? '0')![0]);
    mirror.paths.push(request.url!);
    mirror.offsets.push(offset);
    send(response, offset, mirror.mishaps.shift());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(mirror.close);
  mirror.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return mirror;
}
