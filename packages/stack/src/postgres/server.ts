import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chown, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import type { Database, DatabaseOptions } from '../database.js';
import { runChild } from '../processes/child.js';
import { freePort, LOOPBACK } from '../processes/ports.js';
import { startService } from '../processes/service.js';
import { postgresHome } from './binaries.js';
import { placePostgres, type Account } from './placement.js';

const NAME = 'spanlab';

/** Starts the embedded PostgreSQL on loopback, with its data in `<dir>/postgres`. */
export async function startPostgres(options: DatabaseOptions): Promise<Database> {
  const { signal, onCrash } = options;
  const { home, dir, account } = await placePostgres(await postgresHome(), join(options.dir, 'postgres'));
  const data = join(dir, 'data');
  const passwordFile = join(dir, 'password');
  const common = {
    ...account,
    cwd: dir,
    stackDir: options.dir,
    env: { LC_ALL: 'C' },
    logFile: join(options.dir, 'logs/postgres.log'),
  };

  if (!existsSync(data)) {
    // Made under another name first, so that an interrupted run leaves no half of a cluster.
    const draft = join(dir, 'draft');
    await rm(draft, { recursive: true, force: true });
    await writePassword(passwordFile, account);
    const args = [
      ...[`--pgdata=${draft}`, `--username=${NAME}`, `--pwfile=${passwordFile}`, '--auth=scram-sha-256'],
      ...[
        '--encoding=UTF8',
        '--locale=C',
        '--locale-provider=builtin',
        '--builtin-locale=C.UTF-8',
        '--no-sync',
      ],
    ];
    await runChild({ ...common, name: 'initdb', command: join(home, 'bin/initdb'), args }, signal);
    await rename(draft, data);
  }

  const port = options.port ?? (await freePort());
  const server = `postgresql://${NAME}:${await readFile(passwordFile, 'utf8')}@${LOOPBACK}:${port}`;
  const settings = [
    `listen_addresses=${LOOPBACK}`,
    `port=${port}`,
    'unix_socket_directories=',
    'max_connections=200',
  ];
  const service = await startService({
    ...common,
    name: 'PostgreSQL',
    command: join(home, 'bin/postgres'),
    args: ['-D', data, ...settings.flatMap((setting) => ['-c', setting])],
    stopSignal: 'SIGINT', // SIGTERM would wait for every client to leave.
    isReady: () => ensureDatabase(server),
    signal,
    onCrash,
  });
  return Object.assign(service, { url: `${server}/${NAME}` });
}

async function writePassword(file: string, account: Account | undefined): Promise<void> {
  await rm(file, { force: true });
  await writeFile(file, randomBytes(16).toString('hex'), { mode: 0o600, flag: 'wx' });
  if (account) await chown(file, account.uid, account.gid);
}

async function ensureDatabase(server: string): Promise<true> {
  const client = new pg.Client({
    connectionString: `${server}/postgres`,
    ssl: false,
    connectionTimeoutMillis: 10_000,
  });
  client.on('error', () => undefined); // The pending call rejects with the same error.
  try {
    await client.connect();
    const { rowCount } = await client.query('SELECT 1 FROM pg_database WHERE datname = $1', [NAME]);
    if (rowCount === 0) await client.query(`CREATE DATABASE ${NAME}`);
    return true;
  } finally {
    await client.end();
  }
}
