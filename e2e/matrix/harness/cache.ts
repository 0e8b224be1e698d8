import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { waitFor } from '@spanlab/stack';

/** Outside the checkout, so that no app can find a package in the workspace's node_modules. */
export const CACHE = resolve(process.env.SPANLAB_CACHE_DIR || join(homedir(), '.cache/spanlab'), 'matrix');

const UNUSED_FOR_MS = 7 * 24 * 3600_000;

/**
 * The cached folder for these inputs, which `fill` makes if there is none. It never changes afterwards, and it
 * appears in one rename, so several checkouts can share the cache.
 */
export async function cached(
  name: string,
  inputs: unknown,
  fill: (folder: string) => Promise<unknown>,
): Promise<string> {
  const key = JSON.stringify([inputs, process.platform, process.arch]);
  const folder = join(CACHE, `${name}-${createHash('sha256').update(key).digest('hex').slice(0, 12)}`);
  const lock = `${folder}.lock`;
  await waitFor(`the install that holds ${lock}`, () => fs.existsSync(folder) || take(lock), {
    timeoutMs: 800_000,
  });
  if (!fs.existsSync(folder)) {
    const draft = fs.mkdtempSync(`${folder}.draft-`);
    try {
      await fill(draft);
      if (!fs.existsSync(folder)) fs.renameSync(draft, folder);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
      fs.rmSync(lock, { force: true });
    }
  }
  fs.utimesSync(folder, new Date(), new Date());
  return folder;
}

/** The lock only saves doing one install twice. One whose owner has died is removed. */
function take(lock: string): boolean {
  try {
    fs.symlinkSync(String(process.pid), lock);
    return true;
  } catch {
    try {
      process.kill(Number(fs.readlinkSync(lock)), 0);
    } catch {
      fs.rmSync(lock, { force: true });
    }
    return false;
  }
}

/** Copies an install. Files in node_modules are hard links: replace them, and never write into one. */
export function copyInstall(from: string, to: string, link = false): void {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const source = `${from}/${entry.name}`;
    const target = `${to}/${entry.name}`;
    if (entry.isDirectory()) copyInstall(source, target, link || entry.name === 'node_modules');
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    // Package managers rewrite their own hidden files in place.
    else if (link && !entry.name.startsWith('.')) fs.linkSync(source, target);
    else fs.copyFileSync(source, target);
  }
}

export function pruneCache(): void {
  for (const name of fs.readdirSync(CACHE)) {
    const used = fs.lstatSync(join(CACHE, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - used > UNUSED_FOR_MS) fs.rmSync(join(CACHE, name), { recursive: true, force: true });
  }
}
