import { hash, randomUUID } from 'node:crypto';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@spanlab/stack';
import pg from 'pg';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { migrate } from '../../apps/orders/src/database/migrate.js';

let dir: string;
let url: string;
let database: pg.Client;

beforeAll(async () => {
  dir = mkdtempSync(join(tmpdir(), 'spanlab-test-'));
  chmodSync(dir, 0o755);
  const server = await startPostgres({ dir });
  url = server.url;
  await (database = new pg.Client(url)).connect();
  return async () => {
    await database.end();
    await server.stop();
    rmSync(dir, { recursive: true });
  };
});

beforeEach(async () => void (await database.query('DROP SCHEMA public CASCADE; CREATE SCHEMA public')));

function folderOf(...migrations: string[]): string {
  const folder = join(dir, randomUUID());
  for (const [index, sql] of migrations.entries()) {
    mkdirSync(join(folder, `m${index}`), { recursive: true });
    writeFileSync(join(folder, `m${index}/migration.sql`), sql);
  }
  return folder;
}

const rows = async (sql: string) => (await database.query(sql)).rows;
const records = () =>
  rows('SELECT migration_name AS name, finished_at IS NOT NULL AS done FROM _prisma_migrations ORDER BY 1');
const waiters = () => rows("SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted");
/** The connections of `migrate` whose last statement was this one. */
const after = (statement: string) =>
  `FROM pg_stat_activity WHERE application_name = 'orders-migrate' AND query LIKE '${statement}'`;

test('a second replica waits for all of a migration that has its own BEGIN and COMMIT', async () => {
  const folder = folderOf(
    'CREATE TABLE runs (n int)',
    'BEGIN; INSERT INTO runs VALUES (1); COMMIT; SELECT pg_advisory_xact_lock(1); INSERT INTO runs VALUES (2); -- The end',
  );
  // Holds the first replica between the migration's COMMIT and its end.
  await database.query('SELECT pg_advisory_lock(1)');
  const first = migrate(url, folder);
  await expect.poll(waiters).toHaveLength(1);
  const second = migrate(url, folder);
  await expect.poll(() => rows(`SELECT ${after('ROLLBACK')}`)).toHaveLength(1);
  await database.query('SELECT pg_advisory_unlock(1)');
  await Promise.all([first, second]);

  expect(await rows('SELECT n FROM runs ORDER BY n')).toEqual([{ n: 1 }, { n: 2 }]);
  expect(await records()).toEqual([
    { name: 'm0', done: true },
    { name: 'm1', done: true },
  ]);
});

test('a migration whose replica lost the lock is not run again while the server still runs it', async () => {
  const folder = folderOf(
    'CREATE TABLE runs (n int)',
    'INSERT INTO runs VALUES (1); SELECT pg_advisory_xact_lock(1)',
  );
  await database.query('SELECT pg_advisory_lock(1)');
  const first = migrate(url, folder).catch(() => undefined);
  await expect.poll(waiters).toHaveLength(1);
  expect(await rows(`SELECT pg_terminate_backend(pid) ${after('%pg_try_advisory%')}`)).toHaveLength(1);
  const second = migrate(url, folder);
  await expect.poll(waiters).toHaveLength(2);
  await database.query('SELECT pg_advisory_unlock(1)');
  await Promise.all([first, second]);

  expect(await rows('SELECT n FROM runs')).toEqual([{ n: 1 }]);
});

test('the lock outlasts a limit on idle transactions', async () => {
  const options = encodeURIComponent('-c idle_in_transaction_session_timeout=100');
  await migrate(`${url}?options=${options}`, folderOf('SELECT pg_sleep(0.3)'));
});

test.each([
  ['no transaction', 'CREATE TABLE a (); SELECT 1 / 0;'],
  ['a transaction', 'BEGIN; CREATE TABLE a (); SELECT 1 / 0; COMMIT;'],
])('a failed migration with %s of its own leaves nothing, and can be mended', async (_, sql) => {
  await expect(migrate(url, folderOf(sql))).rejects.toThrow('division by zero');
  expect(await records()).toEqual([]);
  await migrate(url, folderOf('CREATE TABLE a ()'));
  expect(await records()).toEqual([{ name: 'm0', done: true }]);
});

test('a migration that failed after its own COMMIT is not run again over what it did', async () => {
  const folder = folderOf(
    'CREATE TABLE runs (n int)',
    'BEGIN; INSERT INTO runs VALUES (1); COMMIT; SELECT 1 / 0;',
  );
  await expect(migrate(url, folder)).rejects.toThrow('division by zero');
  await expect(migrate(url, folder)).rejects.toThrow('The migration m1 failed after a COMMIT of its own');
  expect(await rows('SELECT n FROM runs')).toEqual([{ n: 1 }]);

  await database.query("UPDATE _prisma_migrations SET finished_at = now() WHERE migration_name = 'm1'");
  await migrate(url, folder);
});

test('a migration with its own ROLLBACK is recorded', async () => {
  await migrate(url, folderOf('BEGIN; ROLLBACK; CREATE TABLE a ();'));
  expect(await records()).toEqual([{ name: 'm0', done: true }]);
});

test('a CRLF file stores the text and the checksum of the LF one', async () => {
  const sql = "CREATE TABLE notes AS\nSELECT 'a\nb' AS text;\n";
  await migrate(url, folderOf(`\uFEFF${sql.replaceAll('\n', '\r\n')}`));
  expect(await rows('SELECT text, checksum FROM notes, _prisma_migrations')).toEqual([
    { text: 'a\nb', checksum: hash('sha256', sql) },
  ]);
});
