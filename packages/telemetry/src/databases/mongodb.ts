import { AsyncResource } from 'node:async_hooks';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { isTracingSuppressed } from '@opentelemetry/core';
import { contained } from '../notices.js';
import type { Callback, Method } from './callbacks.js';
import { startDatabaseCall, type EndCall } from './database-call.js';
import { mongoShape } from './mongo-shape.js';
import { driver, mongooseCall } from './mongoose.js';
import { poolLabels, type PoolReader } from './pools.js';

type Document = Record<string, unknown>;

interface Connection {
  address: string;
  command: Method<Connection>;
}

interface Pool {
  address: string;
  closed: boolean;
  availableConnectionCount: number;
  totalConnectionCount: number;
  waitQueueSize: number;
  options: { maxPoolSize: number };
  checkOut: Method<Pool>;
}

/** Plain, or since 6.5 a view of the bytes that is parsed on demand. */
interface Reply {
  writeErrors?: { code?: number; errmsg?: string }[];
  has?(name: string): boolean;
  toObject?(): Reply;
}

/** The driver's own heartbeats and sign-in. */
const HOUSEKEEPING = /^(?:hello|ismaster|saslStart|saslContinue|authenticate|getnonce|endSessions)$/i;

/** Every command passes through this method: with a callback until 6.3, and with a promise since. */
export function traceCommands(prototype: object): void {
  const { command } = prototype as Connection;
  driver.traced = true;
  const takesCallback = command.constructor.name !== 'AsyncFunction';
  (prototype as Connection).command = function (...args) {
    const end = startCommand(this, args[0] as { db?: string }, args[1] as Document);
    const callback = args[3];
    if (takesCallback && typeof callback === 'function') {
      // This restores `mongooseCall` as well as the context.
      args[3] = AsyncResource.bind(function (this: unknown, error: unknown, reply: unknown) {
        end?.(error ?? writeErrorOf(reply));
        return (callback as Callback).call(this, error, reply);
      });
      return command.apply(this, args);
    }
    const result = command.apply(this, args) as Promise<unknown>;
    if (!end) return result;
    return result.then(
      (reply) => {
        end(writeErrorOf(reply));
        return reply;
      },
      (error) => {
        end(error);
        throw error;
      },
    );
  };
}

/** Until 6.3, those who wait for a server or a connection are called back by whoever frees one. */
export function bindWaiters(prototype: object, name: string): void {
  const methods = prototype as Record<string, Method>;
  const wait = methods[name];
  if (!wait || wait.constructor.name === 'AsyncFunction') return;
  methods[name] = function (...args) {
    const last = args.at(-1);
    if (typeof last === 'function') args[args.length - 1] = AsyncResource.bind(last as Callback);
    return wait.apply(this, args);
  };
}

const READER: PoolReader<Pool> = {
  name: ({ address }) => address,
  sizes({ closed, availableConnectionCount: idle, totalConnectionCount, waitQueueSize: waiting, options }) {
    return closed
      ? undefined
      : { idle, used: totalConnectionCount - idle, max: options.maxPoolSize, waiting };
  },
};

export function tracePool(prototype: object): void {
  bindWaiters(prototype, 'checkOut');
  const { checkOut } = prototype as Pool;
  const observe = contained('Observing a MongoDB pool', (pool: Pool) => poolLabels(pool, READER));
  (prototype as Pool).checkOut = function (...args) {
    observe(this);
    return checkOut.apply(this, args);
  };
}

const startCommand = contained(
  'Tracing a MongoDB command',
  ({ address }: Connection, namespace: { db?: string }, command: Document): EndCall | undefined => {
    const [name = ''] = Object.keys(command);
    const target = name === 'getMore' ? command.collection : command[name];
    const collection = typeof target === 'string' ? target : undefined;
    const above = mongooseCall.getStore();
    if (above?.collection && above.collection === collection) return undefined;
    if (HOUSEKEEPING.test(name) || isTracingSuppressed(context.active())) return undefined;
    const [, host = address, port] = /^\[?(.*?)\]?:(\d+)$/.exec(address) ?? [];
    const operation = {
      system: 'mongodb',
      database: namespace.db,
      name,
      collection,
      host,
      port: Number(port),
      text: () => filterOf(command),
    };
    // Upstream's instrumentation of an older mongoose makes the span, and no metric.
    return startDatabaseCall(operation, above && !above.operation ? ROOT_CONTEXT : context.active());
  },
);

function filterOf({ filter, pipeline, query, updates, deletes }: Document): string | undefined {
  const found = filter ?? pipeline ?? query ?? ((updates ?? deletes) as Document[] | undefined)?.[0]?.q;
  return found === undefined ? undefined : mongoShape(found);
}

/** A refused write, such as a duplicate key, comes in a reply that says "ok". */
const writeErrorOf = contained('Reading a MongoDB reply', (given: unknown): Error | undefined => {
  const reply = given as Reply | undefined;
  const [first] = (reply?.has?.('writeErrors') ? reply.toObject?.() : reply)?.writeErrors ?? [];
  return first && Object.assign(new Error(first.errmsg), { name: 'MongoServerError', code: first.code });
});
