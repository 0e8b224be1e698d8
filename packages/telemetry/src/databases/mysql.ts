// mysql2 began as a copy of mysql's interface, so one patch serves both.
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { bindCallbacksOf, endBefore, withBoundCallbacks, type Callback, type Method } from './callbacks.js';
import { endSpan, startClientSpan, startDatabaseCall, type EndCall } from './database-call.js';
import { poolLabels, recordWait, type PoolReader } from './pools.js';
import { describeSql } from './sql.js';

interface Config {
  host?: string;
  port?: number;
  socketPath?: string;
  database?: string;
}

interface Connection {
  config: Config;
}

/** A query as the driver queues it. A pool makes it first, and passes it in place of the SQL. */
interface Command {
  sql?: unknown;
  onResult?: Callback;
  _callback?: Callback;
  emit?: Method;
}

interface Pool {
  config: { connectionLimit: number; connectionConfig: Config };
  _closed: boolean;
  _allConnections: { length: number };
  _freeConnections: { length: number };
  _connectionQueue: { length: number };
  getConnection: Method<Pool>;
}

export function traceConnection(prototype: object): void {
  const methods = prototype as Record<string, Method<Connection>>;
  // Since mysql2 3.11, the class in the old place only inherits these.
  if (!Object.hasOwn(methods, 'query')) return;
  for (const name of ['query', 'execute']) if (methods[name]) methods[name] = traced(methods[name]);
  bindCallbacksOf(prototype, ['connect', 'prepare', 'ping', 'changeUser', 'reset', 'statistics', 'end']);
}

function traced(send: Method<Connection>): Method<Connection> {
  return function (...args) {
    const end = startQuery(this.config, args[0]);
    const given = args[0] as Command | undefined;
    const slot = given?.emit && (['onResult', '_callback'] as const).find((name) => given[name]);
    if (slot) given[slot] = endBefore(given[slot] as Callback, end);
    try {
      const command = send.apply(this, withBoundCallbacks(args, end)) as Command | undefined;
      if (!slot && !args.some((arg) => typeof arg === 'function')) followEvents(command, end);
      return command;
    } catch (error) {
      end?.(error);
      throw error;
    }
  };
}

const startQuery = contained(
  'Tracing a MySQL query',
  (config: Config, query: unknown): EndCall | undefined => {
    const sql = typeof query === 'string' ? query : (query as Command | undefined)?.sql;
    if (typeof sql !== 'string') return undefined;
    const { text, operation, table } = describeSql(sql, 'mysql');
    return startDatabaseCall({
      system: 'mysql',
      database: config.database,
      name: operation,
      collection: table,
      host: config.socketPath ?? config.host,
      port: config.socketPath ? undefined : config.port,
      text: () => text,
    });
  },
);

/** Without a callback, a query reports through events. A listener of ours would hide an unhandled `error`. */
function followEvents(command: Command | undefined, end: EndCall | undefined): void {
  const emit = command?.emit;
  if (!emit) return;
  const active = context.active();
  command.emit = function (...args) {
    if (args[0] === 'error') end?.(args[1]);
    else if (args[0] === 'end') end?.();
    return context.with(active, emit, this, ...args);
  };
}

const READER: PoolReader<Pool> = {
  name({ config }) {
    const { host, port, socketPath, database = '' } = config.connectionConfig;
    return `${socketPath ?? `${host}:${port}`}/${database}`;
  },
  sizes({ _closed, _allConnections: all, _freeConnections: free, _connectionQueue: queue, config }) {
    if (_closed) return undefined;
    return {
      idle: free.length,
      used: all.length - free.length,
      max: config.connectionLimit,
      waiting: queue.length,
    };
  },
};

/** Every way to use a pool or a cluster comes through `getConnection`. */
export function tracePool(prototype: object): void {
  if (!Object.hasOwn(prototype, 'getConnection')) return;
  const { getConnection } = prototype as Pool;
  // When a connection breaks, the pool asks again with the callback of a caller that was waiting.
  const waiting = new WeakSet<object>();
  (prototype as Pool).getConnection = function (callback) {
    if (typeof callback !== 'function') return getConnection.call(this, callback);
    const bound = waiting.has(callback) ? callback : endBefore(callback as Callback, startWait(this));
    waiting.add(bound);
    // A connection outlives the request that opened it, and must not hold that request's context.
    return context.with(ROOT_CONTEXT, getConnection, this, bound);
  };
}

/** A query that gets no connection is never sent, so the failure needs a span of its own. */
const startWait = contained('Tracing a MySQL pool', (pool: Pool): EndCall => {
  const [labels, active, startedAt] = [poolLabels(pool, READER), context.active(), performance.now()];
  return contained('Tracing a MySQL pool', (error?: unknown) => {
    recordWait(labels, startedAt);
    if (error == null) return;
    endSpan(
      startClientSpan('mysql.connect', { 'db.system.name': 'mysql', ...labels }, active, startedAt),
      error,
    );
  });
});
