import { context, ROOT_CONTEXT, type Context } from '@opentelemetry/api';
import { contained } from '../notices.js';
import type { Method } from './callbacks.js';
import { startDatabaseCall } from './database-call.js';
import { describeSql } from './sql.js';

interface Options {
  host?: string[];
  port?: number[];
  path?: string | false;
  database?: string;
}

interface Query {
  executed: boolean;
  strings: string[];
  /** The finished SQL, in versions 3 and 4. */
  string?: string;
  built?: { text: string } | null;
  /** The queries of a batch. */
  parts?: Query[];
  connection?: { host?: string; port?: number };
  handler: { name: string; options?: Options; cancel?: unknown };
  cursorFn?: Method;
  forEachFn?: Method;
  resolve: Method<Query>;
  reject: Method<Query>;
  handle: Method<Query>;
}

interface Call {
  active: Context;
  startedAt: number;
  options?: Options;
  resolve?: Method<Query>;
}

const calls = new WeakMap<object, Call>();

/** A query is lazy: `handle` runs it, in the context of the code that awaits it. */
export function traceQueries(prototype: object): void {
  const { handle } = prototype as Query;
  (prototype as Query).handle = function () {
    follow(this);
    return handle.call(this);
  };
}

const follow = contained('Tracing a postgres.js query', (query: Query): void => {
  if (!query.executed && !isDriversOwn(query)) begin(query);
  const call = calls.get(query);
  // In version 3, each step of a cursor sets new functions here.
  if (!call || call.resolve === query.resolve) return;
  const { resolve, reject } = query;
  call.resolve = query.resolve = function (result) {
    end(query);
    return resolve.call(this, result);
  };
  query.reject = function (error) {
    end(query, error);
    return reject.call(this, error);
  };
});

/** A new connection asks for the server's types and state. */
function isDriversOwn({ handler }: Query): boolean {
  return handler.options ? !handler.cancel : handler.name === 'execute';
}

function begin(query: Query): void {
  const active = context.active();
  calls.set(query, { active, startedAt: performance.now(), options: query.handler.options });
  if (query.cursorFn) query.cursorFn = context.bind(active, query.cursorFn);
  if (query.forEachFn) query.forEachFn = context.bind(active, query.forEachFn);
}

/** The SQL is put together from its fragments only when it is sent, so the span is made afterwards. */
const end = contained('Tracing a postgres.js query', (query: Query, error?: unknown): void => {
  const call = calls.get(query);
  if (!call) return;
  calls.delete(query);
  const { options = {}, startedAt, active } = call;
  const { text, operation, table } = describeSql(query.parts?.map(sqlOf).join('; ') ?? sqlOf(query));
  const described = {
    system: 'postgresql',
    database: options.database,
    name: query.parts ? 'BATCH' : operation,
    collection: query.parts ? undefined : table,
    host: options.path || (query.connection?.host ?? options.host?.[0]),
    port: options.path ? undefined : (query.connection?.port ?? options.port?.[0]),
    batchSize: query.parts?.length,
    startedAt,
    text: () => text,
  };
  startDatabaseCall(described, active)?.(error);
});

function sqlOf({ built, string, strings }: Query): string {
  return built?.text ?? string ?? strings.join('?');
}

type Connect = (options: Options, ...rest: unknown[]) => Record<'connect' | 'execute', Method>;

/** In version 3 only the connection knows where a query goes. */
export function traceConnections(create: unknown): Connect {
  return (options, ...rest) => {
    const connection = (create as Connect)(options, ...rest);
    const { connect, execute } = connection;
    const note = (query: unknown): void => {
      const call = calls.get(query as object);
      if (call) call.options = options;
    };
    connection.execute = function (query) {
      note(query);
      return execute.call(this, query);
    };
    connection.connect = function (query) {
      note(query);
      // A connection outlives the request that opened it, and must not hold that request's context.
      return context.with(ROOT_CONTEXT, connect, this, query);
    };
    return connection;
  };
}
