import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@spanlab/stack';
import pg from 'pg';

/** A new PostgreSQL with the one table that the app reads. Disposing of it stops it and deletes its data. */
export async function startStockDatabase(signal: AbortSignal): Promise<{ url: string } & AsyncDisposable> {
  await using cleanUp = new AsyncDisposableStack();
  const dir = await mkdtemp(join(tmpdir(), 'spanlab-overhead-'));
  cleanUp.defer(() => rm(dir, { recursive: true, force: true }));
  // As root, PostgreSQL runs as another user, who has to reach its folder.
  await chmod(dir, 0o711);
  const database = await startPostgres({ dir, signal });
  cleanUp.defer(() => database.stop());

  const client = new pg.Client({ connectionString: database.url });
  await client.connect();
  await client
    .query(
      `CREATE TABLE stock (id int PRIMARY KEY, name text NOT NULL, units int NOT NULL);
       INSERT INTO stock SELECT n, 'item ' || n, n % 97 FROM generate_series(1, 10000) AS n;
       ANALYZE stock`,
    )
    .finally(() => client.end());
  return Object.assign(cleanUp.move(), { url: database.url });
}
