import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { mongoSources } from '../src/mongo/sources.js';
import { vendor } from '../src/mongo/vendor.js';
import { archiveOf, startMirror, temporaryFolder } from './mirror.js';

let cache: string;
let mirror: Awaited<ReturnType<typeof startMirror>>;
beforeEach(async () => {
  cache = temporaryFolder();
  mirror = await startMirror(archiveOf('echo downloaded'));
});

function obtain(settings: Record<string, string> = {}) {
  const system = { MONGOMS_DISTRO: 'ubuntu-22.04', MONGOMS_ARCH: 'x64' };
  const env = { SPANLAB_CACHE_DIR: cache, MONGOMS_DOWNLOAD_MIRROR: mirror.url, ...system, ...settings };
  return vendor.obtain({ env, signal: undefined, onProgress: () => undefined });
}

it('unpacks a download that was cut off, keeps the program alone, and then needs no network', async () => {
  mirror.mishaps.push('cut');
  expect(execFileSync(await obtain(), { encoding: 'utf8' })).toBe('downloaded\n');
  expect(mirror.paths).toEqual(Array(2).fill('/linux/mongodb-linux-x86_64-ubuntu2204-7.0.31.tgz'));
  expect(readdirSync(cache, { recursive: true })).toEqual(['mongodb-7.0.31', 'mongodb-7.0.31/mongod']);

  mirror.close();
  expect(await obtain()).toBe(join(cache, 'mongodb-7.0.31/mongod'));
  const order = mongoSources({ SPANLAB_CACHE_DIR: cache }, undefined).map(({ name }) => name);
  expect(order).toEqual(['path', 'vendor', 'conda']);
});

it("uses the user's MONGOMS_SYSTEM_BINARY where it is", async () => {
  const own = join(temporaryFolder(), 'mongod');
  writeFileSync(own, '#!/bin/sh\necho "db version v7.0.31"\n', { mode: 0o755 });
  expect(await obtain({ MONGOMS_SYSTEM_BINARY: own })).toBe(own);
  expect(existsSync(own)).toBe(true);
  expect(readdirSync(cache)).toEqual([]);
});

it("leaves alone the mongod that another project's tests keep in the home folder", async () => {
  const HOME = temporaryFolder();
  vi.stubEnv('HOME', HOME);
  onTestFinished(() => void vi.unstubAllEnvs());
  const theirs = join(HOME, '.cache/mongodb-binaries/mongod-x64-ubuntu-7.0.31');
  mkdirSync(join(theirs, '..'), { recursive: true });
  writeFileSync(theirs, '#!/bin/sh\necho theirs\n', { mode: 0o755 });
  expect(execFileSync(await obtain({ HOME }), { encoding: 'utf8' })).toBe('downloaded\n');
  expect(existsSync(theirs)).toBe(true);
});

it.each([
  ['debian-12', 'arm64'],
  ['alpine-3.22', 'x64'],
  ['nixos-25.05', 'x64'],
  ['ubuntu-22.04', 'riscv64'],
])('says what to do on %s on %s, and asks no server', async (MONGOMS_DISTRO, MONGOMS_ARCH) => {
  await expect(obtain({ MONGOMS_DISTRO, MONGOMS_ARCH })).rejects.toThrow(
    `MongoDB has no build for ${MONGOMS_DISTRO.split('-')[0]} on ${MONGOMS_ARCH}. Run "docker compose up", or set MONGODB_URI`,
  );
  expect(mirror.paths).toEqual([]);
});

it('caches nothing of an archive without a mongod', async () => {
  const { url } = await startMirror(archiveOf('', 'mongos'));
  await expect(obtain({ MONGOMS_DOWNLOAD_MIRROR: url })).rejects.toThrow('holds no bin/mongod');
  expect(readdirSync(cache)).toEqual([]);
});

it('refuses a mirror that is no URL', async () => {
  await expect(obtain({ MONGOMS_DOWNLOAD_MIRROR: 'my mirror' })).rejects.toThrow(
    'MONGOMS_DOWNLOAD_MIRROR must be an https://',
  );
});
