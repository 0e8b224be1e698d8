import { randomBytes } from 'node:crypto';
import pg from 'pg';
import type { LabContext } from '../lab.js';

/** Makes an empty database beside the stack's, drops it when the context ends, and returns its URL. */
export async function scratchDatabase(context: LabContext): Promise<string> {
  const { databaseUrl } = context.stack;
  const name = `spanlab_check_${randomBytes(6).toString('hex')}`;
  try {
    await execute(databaseUrl, `CREATE DATABASE ${name}`);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`A check needs a database of its own, and PostgreSQL would not make one: ${reason}`, {
      cause,
    });
  }
  context.defer(() => execute(databaseUrl, `DROP DATABASE ${name} WITH (FORCE)`));

  const url = new URL(databaseUrl);
  url.pathname = `/${name}`;
  return url.href;
}

async function execute(connectionString: string, statement: string): Promise<void> {
  const client = new pg.Client({ connectionString });
  await client.connect();
  await client.query(statement).finally(() => client.end());
}
