import { hash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Client } from '@spanlab/service/postgres';
import { logger } from '@spanlab/telemetry';

const FOLDER = join(import.meta.dirname, '../../prisma/migrations');

// The lock and the table are those of Prisma's command line, so either can follow the other.
const TAKE_TURN = `
  SELECT pg_advisory_xact_lock(72707369);
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;
const FIND = 'SELECT 1 FROM _prisma_migrations WHERE migration_name = $1 AND finished_at IS NOT NULL';
const RECORD = `
  INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
  VALUES ($1, $2, $3, now(), 1)`;

/**
 * Applies the pending Prisma migrations, each in a transaction. `prisma migrate deploy` would do the same, but
 * it first downloads a native engine from outside the npm registry, which a start must not depend on.
 */
export async function migrate(connectionString: string): Promise<void> {
  const entries = await readdir(FOLDER, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const client = new Client({ connectionString, application_name: 'orders-migrate' });
  await client.connect();
  try {
    for (const name of names.sort()) await applyOnce(client, name);
  } finally {
    // Also rolls back a migration that failed.
    await client.end();
  }
}

async function applyOnce(client: Client, name: string): Promise<void> {
  await client.query('BEGIN');
  await client.query(TAKE_TURN);
  if ((await client.query(FIND, [name])).rowCount === 0) {
    logger.info({ migration: name }, 'Migrating');
    const sql = await readFile(join(FOLDER, name, 'migration.sql'), 'utf8');
    await client.query(sql);
    await client.query(RECORD, [randomUUID(), hash('sha256', sql), name]);
  }
  await client.query('COMMIT');
}
