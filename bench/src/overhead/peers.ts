import { readFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { npm } from '../npm.js';
import type { BenchOptions } from '../section.js';

/** Not a workspace, so that `npm start` does not download what is in it. */
export const PEERS = new URL('../../peers/', import.meta.url);

/** Installs dd-trace and Elastic's distribution, unless they match their lock file already. */
export async function installPeers({ signal, progress }: BenchOptions): Promise<void> {
  const lock = await readFile(new URL('package-lock.json', PEERS), 'utf8');
  const stamp = new URL('node_modules/.installed-from', PEERS);
  if (lock === (await readFile(stamp, 'utf8').catch(() => undefined))) return;

  progress(
    "Overhead: installing dd-trace and Elastic's distribution from npm into bench/peers, about 180 MB",
  );
  await npm(fileURLToPath(PEERS), ['ci'], signal).catch((error: Error) => {
    signal.throwIfAborted();
    throw new Error(
      "dd-trace and Elastic's distribution could not be installed. Try again online, or leave them out with " +
        `OVERHEAD_SETUPS=ours,sampled,tuned,stock,sentry.\n${error.message}`,
    );
  });
  await writeFile(stamp, lock);
}
