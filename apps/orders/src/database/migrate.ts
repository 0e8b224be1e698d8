import { hash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { Client } from '@spanlab/service/postgres';
import { logger } from '@spanlab/telemetry';

const FOLDER = join(import.meta.dirname, '../../prisma/migrations');

// The lock and the table are those of Prisma's command line, so either can follow the other.
const TRY_TURN = 'SELECT pg_try_advisory_xact_lock(72707369) AS taken';
const RETRY_MS = 100;
const BEGIN = 'BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = 0';
// A replica that is killed loses its turn at once, while the server still runs its migration. This waits for that.
const BEGIN_MIGRATION = `${BEGIN}; SELECT pg_advisory_xact_lock(72707370)`;
const CREATE_TABLE = `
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
const PART_DONE = 'Committed a part of itself, and did not finish.';
const FIND = `
  SELECT finished_at IS NOT NULL AS finished FROM _prisma_migrations
  WHERE migration_name = $1 AND (finished_at IS NOT NULL OR (logs = $2 AND rolled_back_at IS NULL))
  ORDER BY finished DESC`;
const RECORD =
  'INSERT INTO _prisma_migrations (id, checksum, migration_name, logs, finished_at, applied_steps_count)';

/**
 * Applies the pending Prisma migrations, each in a transaction. `prisma migrate deploy` would do the same, but
 * it first downloads a native engine from outside the npm registry, which a start must not depend on.
 */
export async function migrate(connectionString: string, folder: string = FOLDER): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const config = { connectionString, application_name: 'orders-migrate' };
  const [turn, client] = [new Client(config), new Client(config)];
  try {
    await turn.connect();
    await takeTurn(turn);
    await client.connect();
    await client.query(CREATE_TABLE);
    for (const name of names.sort()) {
      await client.query(BEGIN_MIGRATION);
      if (await isApplied(client, name)) await client.query('COMMIT');
      else await apply(client, name, join(folder, name, 'migration.sql'));
    }
    await turn.query('COMMIT');
  } finally {
    // After a failure, this rolls back the migration and then releases the lock.
    await client.end();
    await turn.end();
  }
}

/**
 * Holds the lock in a transaction on a connection of its own, which a migration's COMMIT cannot end. A session's
 * lock would outlive us behind PgBouncer in transaction mode, on a connection that stays in the pool.
 */
async function takeTurn(turn: Client): Promise<void> {
  for (;;) {
    await turn.query(BEGIN);
    if ((await turn.query<{ taken: boolean }>(TRY_TURN)).rows[0]?.taken) return;
    // Replicas that waited inside a transaction could fill the pool, and leave no connection for the migration.
    await turn.query('ROLLBACK');
    await pause(RETRY_MS);
  }
}

async function isApplied(client: Client, name: string): Promise<boolean> {
  const [record] = (await client.query<{ finished: boolean }>(FIND, [name, PART_DONE])).rows;
  if (!record || record.finished) return record !== undefined;
  throw new Error(
    `The migration ${name} failed after a COMMIT of its own, so a part of it is applied. Undo that part and delete its row in _prisma_migrations, or finish it by hand and set that row's finished_at.`,
  );
}

async function apply(client: Client, name: string, file: string): Promise<void> {
  logger.info({ migration: name }, 'Migrating');
  // A checkout on Windows must store the same text and checksum.
  const sql = (await readFile(file, 'utf8')).replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  const row = [randomUUID(), hash('sha256', sql), name].map((text) => client.escapeLiteral(text)).join(', ');
  // The row comes first, so that whatever the migration commits by itself is committed with it.
  await client.query(`${RECORD} VALUES (${row}, '${PART_DONE}', NULL, 0)`);
  // One message, so that no pause lies between a migration's last COMMIT and its record.
  await client.query(`${sql}
    ;${RECORD} VALUES (${row}, NULL, now(), 1)
    ON CONFLICT (id) DO UPDATE SET logs = NULL, finished_at = now(), applied_steps_count = 1;
    COMMIT`);
}
