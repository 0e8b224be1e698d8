import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import mongoose from 'mongoose';
import pg from 'pg';

export const RELEASE = 'f034feb';
export const FOLDER = join(import.meta.dirname, RELEASE);
export const SESSION_SECRET = 'signs-the-tokens-of-this-test-and-nothing-else';

const { EJSON } = mongoose.mongo.BSON;

type Collections = Record<string, { indexes: mongoose.mongo.IndexDescription[]; documents: object[] }>;

export const readStored = (name: string): string => readFileSync(join(FOLDER, name), 'utf8');

export async function query(connectionString: string, sql: string, values?: unknown[]): Promise<any[]> {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return (await client.query(sql, values).finally(() => client.end())).rows;
}

async function withMongo<T>(uri: string, work: (db: mongoose.mongo.Db) => Promise<T>): Promise<T> {
  const connection = await mongoose.createConnection(uri).asPromise();
  return work(connection.db!).finally(() => connection.close());
}

/** As plain statements, with none of psql's own commands, so that loading it needs no program. */
export function dumpPostgres(url: string): string {
  const sql = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', url], {
    encoding: 'utf8',
  });
  return sql.replace(/^(\\(un)?restrict|--).*\n/gm, '').replace(/\n{3,}/g, '\n\n');
}

/** pg-boss deletes old jobs, so their times move on by the dump's age: it is as if the release had just stopped. */
export async function restorePostgres(url: string, madeAt: string): Promise<void> {
  await query(url, readStored('postgres.sql'));
  const moved = ['created_on', 'start_after', 'started_on', 'completed_on', 'keep_until'].map(
    (column) => `${column} = ${column} + (now() - $1::timestamptz)`,
  );
  await query(url, `UPDATE pgboss.job SET ${moved.join(', ')}`, [madeAt]);
}

export function dumpMongo(uri: string): Promise<string> {
  return withMongo(uri, async (db) => {
    const all: Collections = {};
    for (const name of (await db.collections()).map((found) => found.collectionName).sort()) {
      const collection = db.collection(name);
      const indexes = (await collection.indexes()).map(({ key, name, unique }) => ({
        key,
        name,
        ...(unique && { unique }),
      }));
      all[name] = { indexes, documents: await collection.find().sort('_id').toArray() };
    }
    return `${EJSON.stringify(all, undefined, 1)}\n`;
  });
}

export function restoreMongo(uri: string): Promise<void> {
  return withMongo(uri, async (db) => {
    const all: Collections = EJSON.parse(readStored('mongo.ejson'));
    for (const [name, { indexes, documents }] of Object.entries(all)) {
      await db.collection(name).insertMany(documents);
      await db.collection(name).createIndexes(indexes);
    }
  });
}
