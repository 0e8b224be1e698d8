import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { defaultDir } from '../paths.js';
import { removePostgresData } from '../postgres/placement.js';
import { claimDir } from './record.js';

/** Deletes a stopped stack's data, logs and keys by name: `dir` may hold other things. */
export async function resetStack(dir: string = defaultDir()): Promise<void> {
  if (!existsSync(dir)) return;
  const release = await claimDir(dir);
  try {
    await removePostgresData(join(dir, 'postgres'));
    for (const name of ['mongo', 'backends', 'logs', 'lab.key', 'session.key']) {
      await rm(join(dir, name), { recursive: true, force: true });
    }
  } finally {
    await release();
  }
}
