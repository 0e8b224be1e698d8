import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, spawnChild, startPostgres } from '@spanlab/stack';
import { findProgram } from '@spanlab/stack/backends';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../apps/orders/src/database/migrate.js';
import { scratchFolder } from '../support/scratch.js';

/** A new PostgreSQL behind PgBouncer in transaction mode, with the smallest pool that migrations need. */
async function startPool(dir: string) {
  const postgres = await startPostgres({ dir });
  onTestFinished(async () => void (await postgres.stop()));
  const url = new URL(postgres.url);
  const port = await freePort();
  const password = url.password && `password=${url.password}`;
  const settings = [
    '[databases]',
    `* = host=127.0.0.1 port=${url.port} user=${url.username} ${password}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    'default_pool_size = 2',
    'query_wait_timeout = 30',
  ];
  const file = join(dir, 'pgbouncer.ini');
  writeFileSync(file, settings.join('\n'));
  // It refuses to run as root.
  const args = [...(process.getuid?.() === 0 ? ['--user=nobody'] : []), file];
  const pool = spawnChild({ name: 'PgBouncer', command: await findProgram('pgbouncer'), args });
  onTestFinished(async () => void (await pool.stop(0)));
  await pool.ready(() => pool.output().includes('process up'));

  const direct = new pg.Client(postgres.url);
  await direct.connect();
  onTestFinished(() => direct.end());
  url.port = String(port);
  return { url: url.href, rows: async (sql: string) => (await direct.query(sql)).rows };
}

test('behind PgBouncer, more replicas than it has connections migrate once, and leave no lock', async () => {
  const dir = scratchFolder();
  chmodSync(dir, 0o755);
  const { url, rows } = await startPool(dir);
  const folder = join(dir, 'migrations');
  function add(name: string, sql: string) {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, 'migration.sql'), sql);
  }
  const locks = () => rows("SELECT objid FROM pg_locks WHERE locktype = 'advisory'");

  add('m0', 'CREATE TABLE runs (n int)');
  await migrate(url, folder);
  expect(await locks()).toEqual([]);

  add('m1', 'BEGIN; INSERT INTO runs VALUES (1); COMMIT; SELECT 1 FROM missing');
  await expect(migrate(url, folder)).rejects.toThrow('"missing" does not exist');
  await expect.poll(locks).toEqual([]);
  await rows("DELETE FROM runs; DELETE FROM _prisma_migrations WHERE migration_name = 'm1'");

  add('m1', 'BEGIN; INSERT INTO runs VALUES (1); COMMIT; SELECT pg_sleep(0.3); INSERT INTO runs VALUES (2)');
  await Promise.all(Array.from({ length: 5 }, () => migrate(url, folder)));
  expect(await rows('SELECT n FROM runs ORDER BY n')).toEqual([{ n: 1 }, { n: 2 }]);
  expect(await locks()).toEqual([]);
});
