import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { CACHE, pruneCache } from './cache.js';
import type { Packed } from './install.js';
import { run } from './run.js';
import { Servers, type ServerName } from './servers.js';

declare module 'vitest' {
  interface ProvidedContext {
    matrix: { folder: string; packed: Packed; serversUrl: string };
  }
}

const PACKAGE = join(import.meta.dirname, '../../../packages/telemetry');

/** Packs the package as it is built, and offers the servers to the workers that run the stacks. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  mkdirSync(CACHE, { recursive: true });
  pruneCache();
  // Beside the cache, because a hard link cannot cross file systems.
  const folder = realpathSync(mkdtempSync(join(CACHE, 'run-')));
  const packed = await pack(folder);

  const servers = new Servers();
  const desk = createServer((request, response) => {
    servers.urlOf(request.url!.slice(1) as ServerName).then(
      (url) => response.end(url),
      (error: Error) => response.writeHead(500).end(error.message),
    );
  });
  await once(desk.listen(0, '127.0.0.1'), 'listening');
  const serversUrl = `http://127.0.0.1:${(desk.address() as AddressInfo).port}`;
  project.provide('matrix', { folder, packed, serversUrl });

  return async () => {
    desk.close();
    await servers.stop();
    rmSync(folder, { recursive: true, force: true });
  };
}

async function pack(folder: string): Promise<Packed> {
  const file = await run(folder, ['npm', 'pack', PACKAGE, '--ignore-scripts', '--silent']);
  const manifest = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
  const needs = Object.entries(manifest).filter(([field]) =>
    /^(?:dependencies|(?:peer|optional|bundled?)Dependencies.*|engines|bin)$/.test(field),
  );
  return { tarball: join(folder, file.trim()), needs };
}
