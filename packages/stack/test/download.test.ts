import { hash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { freePort } from '../src/processes/ports.js';
import { download, type DownloadOptions } from '../src/programs/download.js';
import { startMirror, temporaryFolder, type Mishap } from './mirror.js';

const FILE = randomBytes(40_000);
const DIGEST = hash('sha256', FILE);
let folder: string;
beforeEach(() => void (folder = temporaryFolder()));

/** Gives the digest of what arrived. */
async function get({ url }: { url: string }, options: Partial<DownloadOptions> = {}) {
  const all = { folder, env: {}, onProgress: () => undefined, pauseMs: 1, ...options };
  return hash('sha256', readFileSync(await download(new URL(`${url}/file.tgz`), all)));
}

it('goes on from the last byte after a cut, a stall, a silent server and a 503', async () => {
  const mirror = await startMirror(FILE, ['cut', 'stall', 'silence', 503, 'cut']);
  expect(await get(mirror, { stallMs: 1000 })).toBe(DIGEST);
  expect(mirror.offsets).toEqual([0, 10_000, 20_000, 20_000, 20_000, 30_000]);
});

it('keeps trying for as long as each few tries bring something', async () => {
  const spell: Mishap[] = ['cut', 503, 429, 502];
  expect(await get(await startMirror(FILE, [...spell, ...spell, ...spell]))).toBe(DIGEST);
});

it('gives up after five fruitless tries, and a later run goes on from there', async () => {
  const mirror = await startMirror(FILE, ['cut', 503, 503, 503, 503, 503]);
  await expect(get(mirror)).rejects.toThrow(/answered 503 .*5 times in a row.*Run this again/);
  expect(await get(mirror)).toBe(DIGEST);
  expect(mirror.offsets.slice(-1)).toEqual([10_000]);
});

it('says so when a server accepts each connection and sends nothing', async () => {
  const mirror = await startMirror(FILE, Array(5).fill('silence'));
  await expect(get(mirror, { stallMs: 100 })).rejects.toThrow(/nothing arrived from 127\.0\.0\.1/);
});

it('starts again with a server that takes no ranges', async () => {
  expect(await get(await startMirror(FILE, ['cut', 'no ranges']))).toBe(DIGEST);
});

it('takes a whole file that an earlier run left', async () => {
  const mirror = await startMirror(FILE);
  await get(mirror);
  expect(await get(mirror)).toBe(DIGEST);
  expect(mirror.offsets).toEqual([0, FILE.length]);
});

it('gives two runs at once the whole file', async () => {
  const mirror = await startMirror(FILE, ['cut', 'cut', 'cut']);
  expect(await Promise.all([get(mirror), get(mirror)])).toEqual([DIGEST, DIGEST]);
});

it('fetches a damaged file afresh', async () => {
  const mirror = await startMirror(FILE, ['cut', 'damage']);
  expect(await get(mirror)).toBe(DIGEST);
  expect(mirror.offsets).toEqual([0, 10_000, 0]);
});

it.each(['sha256', 'md5'])('keeps nothing of a file with the wrong %s checksum', async (kind) => {
  const mirror = await startMirror(FILE);
  mirror.checksums = { [kind]: hash(kind, 'another file') };
  await expect(get(mirror)).rejects.toThrow(`did not match its ${kind} checksum`);
  expect(readdirSync(folder)).toEqual([]);
});

it("recognises a network's sign-in page", async () => {
  const mirror = await startMirror(FILE);
  mirror.checksums.sha256 = '<html>Welcome to our Wi-Fi</html>';
  await expect(get(mirror)).rejects.toThrow('sign in and run this again');
});

it('does not ask again for a file that the server lacks', async () => {
  const mirror = await startMirror(FILE, [404]);
  await expect(get(mirror)).rejects.toThrow('answered 404 for /file.tgz');
  expect(mirror.offsets).toHaveLength(1);
});

it('uses the proxy of the environment, except for the hosts in NO_PROXY', async () => {
  const mirror = await startMirror(FILE);
  const proxy = `127.0.0.1:${await freePort()}`;
  const env = { HTTP_PROXY: `http://${proxy}` };
  await expect(get(mirror, { env })).rejects.toThrow(`ECONNREFUSED ${proxy}`);
  expect(await get(mirror, { env: { ...env, NO_PROXY: '127.0.0.1' } })).toBe(DIGEST);
});

it('ends at once when it is abandoned', async () => {
  const mirror = await startMirror(FILE, ['stall']);
  const stop = new AbortController();
  const downloading = get(mirror, { signal: stop.signal, stallMs: 600_000 });
  await expect.poll(() => mirror.offsets).toHaveLength(1);
  stop.abort(new Error('Ctrl-C'));
  await expect(downloading).rejects.toThrow('Ctrl-C');
});
