import { AsyncLocalStorage } from 'node:async_hooks';
import diagnostics from 'node:diagnostics_channel';
import { subscribe } from '../subscribe.js';
import { startDatabaseCall, type EndCall } from './database-call.js';
import { mongoShape } from './mongo-shape.js';

interface Call {
  operation: string;
  collection?: string;
  database?: string;
  serverAddress?: string;
  serverPort?: number;
  args?: { filter?: object; pipeline?: object };
  error?: unknown;
}

const CURSOR = 'cursor:next';
const CHANNELS = ['query', 'aggregate', 'model:save', 'model:insertMany', 'model:bulkWrite', CURSOR];

/** The mongoose call that is running, so that the driver gives its commands no second span. */
export const mongooseCall = new AsyncLocalStorage<Partial<Call>>();

export const driver = { traced: false };

/** Traces mongoose through the events that it publishes. */
export function traceMongoose(): void {
  const open = new WeakMap<Call, EndCall>();
  const cursors = new WeakSet<object>();

  for (const channel of CHANNELS) {
    const start = diagnostics.channel(`tracing:mongoose:${channel}:start`);
    if (channel !== CURSOR) start.bindStore(mongooseCall, (call) => call as Call);
    subscribe<Call>(`tracing:mongoose:${channel}:start`, (call) => {
      const query = call.args?.filter ?? call.args?.pipeline;
      // The driver sees a cursor's real reads, which can begin before this event.
      if (channel === CURSOR && driver.traced) return;
      // A cursor publishes once for each document. Only its first read, which runs the query, gets a span.
      if (channel === CURSOR && query) {
        if (cursors.has(query)) return;
        cursors.add(query);
      }
      const end = startDatabaseCall({
        system: 'mongodb',
        database: call.database,
        name: call.operation,
        collection: call.collection,
        host: call.serverAddress,
        port: call.serverPort,
        text: () => query && mongoShape(query),
      });
      if (end) open.set(call, end);
    });
    for (const event of ['error', 'asyncStart']) {
      subscribe<Call>(`tracing:mongoose:${channel}:${event}`, (call) => {
        open.get(call)?.(call.error);
        open.delete(call);
      });
    }
  }
}
