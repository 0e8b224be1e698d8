import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { startDatabaseCall, type EndCall } from './database-call.js';
import { describeSql } from './sql.js';

type Callback = (error?: unknown, ...results: unknown[]) => unknown;

interface QueryConfig {
  text?: unknown;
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
    // A cursor or stream (`submit`) has no one end to wait for.
    if (typeof config?.text !== 'string' || config.submit) return query.apply(this, args);
    const { text, operation, table } = describeSql(config.text);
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

    const callback = args.findLast((arg) => typeof arg === 'function') ?? config.callback;
    if (typeof callback === 'function') {
      const values = typeof args[1] === 'function' ? undefined : args[1];
      // pg writes the callback into the config object, which the app may use again.
      return query.call(this, Object.create(config), values, endBefore(callback as Callback, end));
    }
    return endAfter(query.apply(this, args) as Promise<unknown>, end);
  };
}

/** Also returns the callback to its caller's context: pg calls it from the connection's. */
export function endBefore(callback: Callback, end: EndCall | undefined): Callback {
  const active = context.active();
  return function (this: unknown, error, ...results) {
    end?.(error);
    return context.with(active, callback, this, error, ...results);
  };
}

export function endAfter(promise: Promise<unknown>, end: EndCall | undefined): Promise<unknown> {
  if (!end) return promise;
  return promise.then(
    (result) => {
      end();
      return result;
    },
    (error) => {
      end(error);
      throw error;
    },
  );
}
