import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { accepts, freePort } from '../processes/ports.js';
import { startMongo } from './server.js';

const hasMicromamba = spawnSync('micromamba', ['--version']).status === 0;

let dir: string;
/** No mongod, no micromamba, nothing cached, and both download hosts are a closed port on this machine. */
let bare: Record<string, string>;

beforeEach(async () => {
  dir = mkdtempSync(join(tmpdir(), 'spanlab-test-'));
  const closed = `127.0.0.1:${await freePort()}`;
  bare = {
    PATH: dir,
    SPANLAB_MONGO_SOURCE: '',
    SPANLAB_CACHE_DIR: join(dir, 'cache'),
    MONGOMS_DOWNLOAD_MIRROR: `https://${closed}`,
    MAMBA_CHANNEL_ALIAS: `http://${closed}`,
    ...Object.fromEntries(
      ['https_proxy', 'http_proxy', 'HTTPS_PROXY', 'HTTP_PROXY'].map((name) => [name, '']),
    ),
  };
  return () => rmSync(dir, { recursive: true });
});

function fakeMongod(script: string): void {
  mkdirSync(join(dir, 'bin'));
  writeFileSync(join(dir, 'bin/mongod'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

it('says in one line what it tried and what to do when no source works', async () => {
  await expect(startMongo({ dir, env: bare })).rejects.toThrow(
    /^MongoDB did not start\. Install mongod or micromamba on PATH, or set MONGODB_URI .* path: no mongod on PATH; conda: no micromamba on PATH; vendor: .+\.$/,
  );
});

it('does not open data of one release series with another', async () => {
  fakeMongod('echo "db version v8.0.1"');
  mkdirSync(join(dir, 'mongo'));
  writeFileSync(join(dir, 'mongo/spanlab-series'), '5.0');
  await expect(startMongo({ dir, env: { ...bare, PATH: join(dir, 'bin') } })).rejects.toThrow(
    'it is MongoDB 8.0, and the data is from 5.0',
  );
});

it.runIf(hasMicromamba)('says why an install from conda-forge failed, and keeps none of it', async () => {
  const env = { ...bare, PATH: process.env.PATH, SPANLAB_MONGO_SOURCE: 'conda' };
  await expect(startMongo({ dir, env })).rejects.toThrow(/conda: micromamba failed\. .*127\.0\.0\.1/);
  expect(readdirSync(join(dir, 'cache'))).toEqual([]);
});

it('gives way to a later source when the mongod on PATH cannot run', async () => {
  fakeMongod('[ "$1" = --version ] && echo "db version v8.0.1" || exit 132');
  const PATH = [join(dir, 'bin'), process.env.PATH].join(delimiter);
  const mongo = await startMongo({ dir, env: { PATH, SPANLAB_MONGO_SOURCE: '' } });
  const running = await accepts(Number(new URL(mongo.url).port));
  await mongo.stop();
  expect(running).toBe(true);
});
