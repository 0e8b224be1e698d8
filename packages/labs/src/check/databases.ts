// A process that is killed cannot drop its scratch databases. So, from before it makes one until it has dropped it,
// it keeps a connection that is named after it. The server sees that connection end, wherever the process ran.
import { randomBytes } from 'node:crypto';
import type { Connection, ConnectOptions } from 'mongoose';
import pg from 'pg';
import type { LabContext, LabStack } from '../lab.js';

const newName = (): string => `spanlab_check_${randomBytes(6).toString('hex')}`;
const SCRATCH_NAME = '^spanlab_check_[0-9a-f]{12}$';
const CONNECT_MS = 5000;

/** Makes an empty database beside the stack's, drops it when the context ends, and returns its URL. */
export async function scratchPostgres(context: LabContext): Promise<string> {
  const { databaseUrl } = context.stack;
  const name = newName();
  try {
    const claim = await connectPostgres(databaseUrl);
    context.defer(() => claim.end());
    // Not as an option of the client, which the URL's own would override.
    await claim.query(`SET application_name = ${name}`);
    await claim.query(`CREATE DATABASE ${name}`);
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
export async function scratchMongo(context: LabContext): Promise<string> {
  const [, server, database, query = ''] =
    /^(.+?:\/\/[^/?]+)\/?([^?]*)(?:\?(.*))?$/.exec(context.stack.mongoUri) ?? [];
  const options = new URLSearchParams(query);
  // Credentials are looked up in the URI's database, unless it names another.
  if (database && server?.includes('@') && !options.has('authSource')) options.set('authSource', database);
  const name = newName();
  const uri = `${server}/${name}${options.size > 0 ? `?${options}` : ''}`;
  const claim = await connectMongo(uri, { appName: name });
  context.defer(() => claim.dropDatabase().finally(() => claim.close()));
  return uri;
}

/** Drops the scratch databases of processes that were killed. It never rejects: a failure is a warning. */
export async function sweepScratchDatabases({ databaseUrl, mongoUri }: LabStack): Promise<void> {
  for (const sweep of await Promise.allSettled([sweepPostgres(databaseUrl), sweepMongo(mongoUri)])) {
    if (sweep.status === 'fulfilled') continue;
    process.emitWarning(
      `Unused spanlab_check_* databases could not be dropped. The next start tries again. ${String(sweep.reason)}`,
    );
  }
}

// Both list the databases before the connections, so one that is made in between is not taken for abandoned.
async function sweepPostgres(url: string): Promise<void> {
  const client = await connectPostgres(url, { connectionTimeoutMillis: CONNECT_MS });
  try {
    const { rows } = await client.query<{ name: string }>(
      "SELECT datname AS name FROM pg_database WHERE datname ~ $1 AND pg_has_role(datdba, 'USAGE')",
      [SCRATCH_NAME],
    );
    for (const { name } of rows) {
      const users = await client.query(
        'SELECT FROM pg_stat_activity WHERE application_name = $1::text OR (datname = $1::text AND usename IS NOT NULL)',
        [name],
      );
      if (users.rowCount === 0) await client.query(`DROP DATABASE IF EXISTS ${name}`);
    }
  } finally {
    await client.end();
  }
}

async function sweepMongo(uri: string): Promise<void> {
  const connection = await connectMongo(uri, { serverSelectionTimeoutMS: CONNECT_MS });
  try {
    const client = connection.getClient();
    const admin = client.db('admin');
    const filter = { name: { $regex: SCRATCH_NAME } };
    for (const { name } of (await admin.admin().listDatabases({ nameOnly: true, filter })).databases) {
      const claims = await admin
        .aggregate([{ $currentOp: { allUsers: true, idleConnections: true } }, { $match: { appName: name } }])
        .toArray();
      if (claims.length === 0) await client.db(name).dropDatabase();
    }
  } finally {
    await connection.close();
  }
}

async function connectPostgres(connectionString: string, config?: pg.ClientConfig): Promise<pg.Client> {
  // Without a listener, a connection that is lost while idle would end the process.
  const client = new pg.Client({ connectionString, ...config }).on('error', () => undefined);
  await client.connect();
  return client;
}

async function connectMongo(uri: string, options?: ConnectOptions): Promise<Connection> {
  const { default: mongoose } = await import('mongoose');
  return mongoose.createConnection(uri, options).asPromise();
}

/** Resolves to the rows. */
export async function executeSql<Row extends object>(
  connectionString: string,
  statement: string,
  values?: unknown[],
): Promise<Row[]> {
  const client = await connectPostgres(connectionString);
  return (await client.query<Row>(statement, values).finally(() => client.end())).rows;
}

export async function withMongo<T>(uri: string, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = await connectMongo(uri);
  return work(connection).finally(() => connection.close());
}
