import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { endAfter, endBefore, withBoundCallbacks, type Callback } from './callbacks.js';
import { startDatabaseCall, type EndCall } from './database-call.js';
import { describeSql } from './sql.js';

interface QueryConfig {
  text?: unknown;
  /** Of a prepared statement, which needs its text only the first time. */
  name?: unknown;
  /** pg-query-stream keeps its text here. */
  cursor?: { text?: unknown };
  callback?: Callback;
  submit?: unknown;
}

export interface PgClient {
  database?: string;
  host?: string;
  port?: number;
  query(...args: unknown[]): unknown;
  connect(callback?: Callback): unknown;
}

/** pg publishes no events, so two methods of its client are wrapped. */
export function tracePgClient(prototype: PgClient): void {
  const { query, connect } = prototype;

  // A connection outlives the request that opened it, and must not hold that request's context.
  prototype.connect = function (callback) {
    const bound = callback && context.bind(context.active(), callback);
    return context.with(ROOT_CONTEXT, () => connect.call(this, bound));
  };

  prototype.query = function (...args) {
    const config = (typeof args[0] === 'string' ? { text: args[0] } : args[0]) as QueryConfig | undefined;
    const sql = config?.text ?? config?.cursor?.text ?? (config?.name ? '' : undefined);
    if (!config || typeof sql !== 'string') return query.apply(this, args);
    const { text, operation, table } = describeSql(sql);
    const { database, host, port } = this;
    const end = startDatabaseCall({
      system: 'postgresql',
      database,
      name: operation,
      collection: table,
      host,
      port,
      text: () => text,
    });

    if (config.submit) {
      if (end) endWithSubmittable(config as Record<string, unknown>, end);
      if (typeof config.callback === 'function') config.callback = endBefore(config.callback, undefined);
      return query.apply(this, withBoundCallbacks(args));
    }
    const callback = args.findLast((arg) => typeof arg === 'function') ?? config.callback;
    if (typeof callback === 'function') {
      const values = typeof args[1] === 'function' ? undefined : args[1];
      return query.call(
        this,
        typeof args[0] === 'string' ? sql : copyOf(config),
        values,
        endBefore(callback as Callback, end),
      );
    }
    return endAfter(query.apply(this, args) as Promise<unknown>, end);
  };
}

/** Older versions of pg write the callback into the config object, which the app may use again. */
function copyOf(config: QueryConfig): QueryConfig {
  // A class may have getters. Inheriting suits any object, but makes V8 build a new shape for each query.
  return Object.getPrototypeOf(config) === Object.prototype
    ? { ...config }
    : (Object.create(config) as QueryConfig);
}

/** A cursor or a stream is told by the client when its statement is over. */
function endWithSubmittable(submittable: Record<string, unknown>, end: EndCall): void {
  for (const name of ['handleError', 'handleReadyForQuery']) {
    const handle = submittable[name] as Callback;
    if (typeof handle !== 'function') continue;
    submittable[name] = function (this: unknown, ...args: unknown[]) {
      end(name === 'handleError' ? args[0] : undefined);
      return handle.apply(this, args as [unknown]);
    };
  }
}
