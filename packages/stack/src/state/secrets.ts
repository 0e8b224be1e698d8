import { randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** A random key that is kept in `dir`, so that sign-ins outlast a restart and no two stacks share one. */
export async function keptSecret(dir: string, name: string): Promise<string> {
  const file = join(dir, `${name}.key`);
  const kept = await readFile(file, 'utf8').catch(() => '');
  if (kept) return kept;
  const secret = randomBytes(32).toString('hex');
  await writeFile(file, secret, { mode: 0o600 });
  return secret;
}
