import { execFile } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { logger } from '@spanlab/telemetry';
import type { PrismaClient } from '../generated/client.js';

const APP_FOLDER = join(import.meta.dirname, '../..');
const TURN_MS = 120_000;

/** Runs `prisma migrate deploy`. It takes seconds to load, so it runs only when a migration is pending. */
export async function migrate(prisma: PrismaClient): Promise<void> {
  const entries = await readdir(join(APP_FOLDER, 'prisma/migrations'), { withFileTypes: true });
  const applied = await appliedMigrations(prisma);
  const pending = entries.filter((entry) => entry.isDirectory() && !applied.has(entry.name));
  if (pending.length === 0) return;

  logger.info({ migrations: pending.map(({ name }) => name) }, 'Migrating');
  // Replicas may do this at once: Prisma holds an advisory lock while it works.
  const cli = createRequire(import.meta.url).resolve('prisma/build/index.js');
  await promisify(execFile)(process.execPath, [cli, 'migrate', 'deploy'], {
    cwd: APP_FOLDER,
    env: { ...process.env, CHECKPOINT_DISABLE: '1', NODE_OPTIONS: '' },
    timeout: TURN_MS,
  });
}

async function appliedMigrations(prisma: PrismaClient): Promise<Set<string>> {
  const tables = await prisma.$queryRaw<unknown[]>`
    SELECT 1 WHERE to_regclass('_prisma_migrations') IS NOT NULL`;
  if (tables.length === 0) return new Set();
  const rows = await prisma.$queryRaw<{ migration_name: string }[]>`
    SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL`;
  return new Set(rows.map((row) => row.migration_name));
}
