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

/** Traces mongoose through the events that it publishes. */
export function traceMongoose(): void {
  const open = new WeakMap<Call, EndCall>();
  const cursors = new WeakSet<object>();

  for (const channel of CHANNELS) {
    subscribe<Call>(`tracing:mongoose:${channel}:start`, (call) => {
      const query = call.args?.filter ?? call.args?.pipeline;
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
