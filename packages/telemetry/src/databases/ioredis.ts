import { context, ROOT_CONTEXT, type Context } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { withBoundCallbacks, type Method } from './callbacks.js';
import { startDatabaseCall } from './database-call.js';

interface Command {
  name: string;
  args: unknown[];
  getKeys(): unknown[];
  initPromise: Method<Command>;
  resolve: Method;
  reject: Method;
}

interface Client {
  options: { host?: string; port?: number; path?: string; db?: number; sentinels?: unknown };
  condition?: { select?: number } | null;
  stream?: { remoteAddress?: string; remotePort?: number };
  connect: Method<Client>;
  sendCommand: Method<Client>;
}

export interface Ioredis {
  prototype: Client;
  Cluster: { prototype: Client };
  Command: { prototype: Command };
}

const MOST_ARGUMENTS = 16;
const LONGEST_KEY = 200;
/** A cluster answers with these to send the client to another node. */
const REDIRECT = /^(?:MOVED|ASK) /;
const callers = new WeakMap<Command, Context>();
const sent = new WeakSet<Command>();

export function traceIoredis({ prototype, Cluster, Command }: Ioredis): void {
  // An automatic pipeline, a cluster and the offline queue all send a command later, from another context.
  const { initPromise } = Command.prototype;
  Command.prototype.initPromise = function () {
    if (!callers.has(this)) callers.set(this, context.active());
    return initPromise.call(this);
  };

  const { sendCommand } = prototype;
  prototype.sendCommand = function (...args) {
    follow(this, args[0] as Command);
    return sendCommand.apply(this, args);
  };

  // A connection outlives the request that opened it, and must not hold that request's context.
  for (const client of [prototype, Cluster.prototype]) {
    const { connect } = client;
    client.connect = function (...args) {
      return context.with(ROOT_CONTEXT, connect, this, ...withBoundCallbacks(args));
    };
  }
}

/** Watching `command.promise` instead would hide a rejection that the app leaves unhandled. */
const follow = contained('Tracing a Redis command', (client: Client, command: Command): void => {
  if (sent.has(command)) return;
  const { host, port, path, db, sentinels } = client.options;
  const operation = {
    system: 'redis',
    database: String(client.condition?.select ?? db ?? 0),
    name: command.name,
    host: sentinels ? client.stream?.remoteAddress : (path ?? host),
    port: sentinels ? client.stream?.remotePort : path ? undefined : port,
    text: () => withoutValues(command),
  };
  const end = startDatabaseCall(operation, callers.get(command));
  if (!end) return;
  sent.add(command);
  const { resolve, reject } = command;
  command.resolve = function (result) {
    end();
    return resolve.call(this, result);
  };
  command.reject = function (error) {
    sent.delete(command);
    end(REDIRECT.test((error as Error | undefined)?.message ?? '') ? undefined : error);
    return reject.call(this, error);
  };
});

function withoutValues(command: Command): string {
  const keys = new Set(command.getKeys());
  const shown = command.args
    .slice(0, MOST_ARGUMENTS)
    .map((arg) => (typeof arg === 'string' && keys.has(arg) ? arg.slice(0, LONGEST_KEY) : '?'));
  return [command.name, ...shown].join(' ');
}
