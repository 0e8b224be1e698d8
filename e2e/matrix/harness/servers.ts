import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort, runChild, spawnChild, startMongo, startPostgres } from '@spanlab/stack';
import pg from 'pg';
import { debianProgram } from './debian.js';

/** The variable in which an app finds each server. */
export const VARIABLES = {
  postgres: 'DATABASE_URL',
  mongo: 'MONGODB_URI',
  mariadb: 'MYSQL_URL',
  redis: 'REDIS_URL',
  rabbitmq: 'AMQP_URL',
};

export type ServerName = keyof typeof VARIABLES;

/** Gives the URL of a new database with this name. */
type Server = (database: string) => Promise<string>;

const HOST = '127.0.0.1';

/** Starts each server on loopback when a stack first asks for it. Stacks share a broker, but no database. */
export class Servers {
  readonly #dir = mkdtempSync(join(tmpdir(), 'spanlab-matrix-'));
  readonly #started = new Map<ServerName, Promise<Server>>();
  readonly #running: { stop(): Promise<unknown> }[] = [];
  #databases = 0;

  constructor() {
    // Under root, PostgreSQL runs as another user.
    chmodSync(this.#dir, 0o755);
  }

  async urlOf(name: ServerName): Promise<string> {
    if (!Object.hasOwn(VARIABLES, name))
      throw new Error(`No server is called ${name}. Choose from ${Object.keys(VARIABLES).join(', ')}.`);
    if (!this.#started.has(name)) this.#started.set(name, this[name]());
    return (await this.#started.get(name)!)(`shop${++this.#databases}`);
  }

  async stop(): Promise<void> {
    await Promise.allSettled(this.#started.values());
    await Promise.all(this.#running.map((server) => server.stop()));
    rmSync(this.#dir, { recursive: true, force: true });
  }

  private async postgres(): Promise<Server> {
    const server = await startPostgres({ dir: this.#dir });
    this.#running.push(server);
    return async (database) => {
      const client = new pg.Client(server.url);
      await client.connect();
      await client.query(`CREATE DATABASE ${database}`).finally(() => client.end());
      return new URL(database, server.url).href;
    };
  }

  private async mongo(): Promise<Server> {
    const server = await startMongo({ dir: this.#dir });
    this.#running.push(server);
    return async (database) => new URL(database, server.url).href;
  }

  /** One for each stack: it starts at once, and channels are not kept apart by database. */
  private async redis(): Promise<Server> {
    const program = await debianProgram('redis-server', 'redis-server', 'redis');
    return async () => {
      const port = await freePort();
      await this.#serve(port, program, ['--bind', HOST, '--port', String(port), '--save', '']);
      return `redis://${HOST}:${port}`;
    };
  }

  private async mariadb(): Promise<Server> {
    const find = (program: string) => debianProgram(program, 'mariadb-server', 'mariadb');
    const common = [
      ...['--no-defaults', `--datadir=${join(this.#dir, 'mariadb')}`, `--user=${userInfo().username}`],
      ...['--innodb-log-file-size=4M', '--innodb-flush-log-at-trx-commit=0', '--skip-name-resolve'],
    ];
    const args = [...common, '--auth-root-authentication-method=normal', '--skip-test-db'];
    await runChild({ name: 'mariadb-install-db', command: await find('mariadb-install-db'), args });
    const port = await freePort();
    const addresses = [`--bind-address=${HOST}`, `--port=${port}`, `--socket=${this.#dir}/mariadb.sock`];
    await this.#serve(port, await find('mariadbd'), [...common, ...addresses]);
    return async (database) => {
      const login = ['--no-defaults', `--host=${HOST}`, `--port=${port}`, '--user=root'];
      const create = `--execute=CREATE DATABASE ${database}`;
      await runChild({ name: 'mariadb', command: await find('mariadb'), args: [...login, create] });
      return `mysql://root@${HOST}:${port}/${database}`;
    };
  }

  private async rabbitmq(): Promise<Server> {
    const find = (program: string) => debianProgram(program, 'rabbitmq-server', 'rabbitmq');
    const program = await find('rabbitmq-server');
    const [port, namesPort, clusterPort] = [await freePort(), await freePort(), await freePort()];
    const home = join(this.#dir, 'rabbitmq');
    mkdirSync(home);
    writeFileSync(join(home, 'plugins'), '[].');
    writeFileSync(join(home, 'rabbitmq.conf'), `listeners.tcp.1 = ${HOST}:${port}\n`);
    // Erlang would otherwise start a name server on every interface, and leave it running.
    await this.#serve(namesPort, await find('epmd'), ['-address', HOST, '-port', String(namesPort)]);
    await this.#serve(port, program, [], {
      HOME: home,
      ERL_EPMD_PORT: String(namesPort),
      ERL_EPMD_ADDRESS: HOST,
      RABBITMQ_NODENAME: 'matrix@localhost',
      RABBITMQ_DIST_PORT: String(clusterPort),
      RABBITMQ_CONF_ENV_FILE: join(home, 'none'),
      RABBITMQ_CONFIG_FILE: join(home, 'rabbitmq.conf'),
      RABBITMQ_ENABLED_PLUGINS_FILE: join(home, 'plugins'),
      RABBITMQ_MNESIA_BASE: home,
      RABBITMQ_LOG_BASE: home,
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: '+S 1 -kernel inet_dist_use_interface {127,0,0,1}',
    });
    return async () => `amqp://guest:guest@${HOST}:${port}`;
  }

  async #serve(port: number, command: string, args: string[], env: Record<string, string> = {}) {
    const child = spawnChild({ name: command, command, args, env, cwd: this.#dir, stopSignal: 'SIGKILL' });
    this.#running.push(child);
    await child.ready(async () => {
      const socket = connect(port, HOST);
      await once(socket, 'connect');
      return socket.destroy();
    });
  }
}
