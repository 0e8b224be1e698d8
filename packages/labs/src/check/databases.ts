import { randomBytes } from 'node:crypto';
import type { Connection } from 'mongoose';
import pg from 'pg';
import type { LabContext } from '../lab.js';

const newName = (): string => `spanlab_check_${randomBytes(6).toString('hex')}`;

/** Makes an empty database beside the stack's, drops it when the context ends, and returns its URL. */
export async function scratchPostgres(context: LabContext): Promise<string> {
  const { databaseUrl } = context.stack;
  const name = newName();
  try {
    await executeSql(databaseUrl, `CREATE DATABASE ${name}`);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`A check needs a database of its own, and PostgreSQL would not make one: ${reason}`, {
      cause,
    });
  }
  context.defer(() => executeSql(databaseUrl, `DROP DATABASE ${name} WITH (FORCE)`));

  const url = new URL(databaseUrl);
  url.pathname = `/${name}`;
  return url.href;
}

/** The same for MongoDB, which makes a database at its first write. */
export function scratchMongo(context: LabContext): string {
  const [, server, database, query = ''] =
    /^(.+?:\/\/[^/?]+)\/?([^?]*)(?:\?(.*))?$/.exec(context.stack.mongoUri) ?? [];
  const options = new URLSearchParams(query);
  // Credentials are looked up in the URI's database, unless it names another.
  if (database && server?.includes('@') && !options.has('authSource')) options.set('authSource', database);
  const uri = `${server}/${newName()}${options.size > 0 ? `?${options}` : ''}`;
  context.defer(() => withMongo(uri, (connection) => connection.dropDatabase()));
  return uri;
}

/** Resolves to the rows. */
export async function executeSql<Row extends object>(
  connectionString: string,
  statement: string,
  values?: unknown[],
): Promise<Row[]> {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return (await client.query<Row>(statement, values).finally(() => client.end())).rows;
}

export async function withMongo<T>(uri: string, work: (connection: Connection) => Promise<T>): Promise<T> {
  const { default: mongoose } = await import('mongoose');
  const connection = await mongoose.createConnection(uri).asPromise();
  return work(connection).finally(() => connection.close());
}
