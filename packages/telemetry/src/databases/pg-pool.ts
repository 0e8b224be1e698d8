import { contained } from '../notices.js';
import { endAfter, endBefore } from './callbacks.js';
import { endSpan, startClientSpan, type EndCall } from './database-call.js';
import { poolLabels, recordWait, type PoolReader } from './pools.js';

export interface PgPool {
  options: {
    max: number;
    application_name?: string;
    connectionString?: string;
    host?: string;
    port?: number;
    database?: string;
  };
  totalCount: number;
  idleCount: number;
  waitingCount: number;
  ending: boolean;
  connect(callback?: (error?: unknown) => unknown): unknown;
}

/** Reports every pool's size, and shows a wait for a connection as a span. */
export function tracePgPool(prototype: PgPool): void {
  const { connect } = prototype;
  prototype.connect = function (callback) {
    const end = startWait(this);
    if (callback) return connect.call(this, endBefore(callback, end));
    return endAfter(connect.call(this) as Promise<unknown>, end);
  };
}

const startWait = contained('Tracing a pg pool', (pool: PgPool): EndCall => {
  const labels = poolLabels(pool, READER);
  const name = waitAhead(pool);
  const span = name && startClientSpan(name, { 'db.system.name': 'postgresql', ...labels });
  const startedAt = performance.now();
  return (error) => {
    endSpan(span, error);
    recordWait(labels, startedAt);
  };
});

/** Names what the next caller must wait for: a new connection, or one that another caller gives back. */
function waitAhead({
  idleCount,
  waitingCount,
  totalCount,
  options,
}: PgPool): 'pg.connect' | 'pg-pool.connect' | undefined {
  const unclaimed = idleCount - waitingCount;
  if (unclaimed > 0) return undefined;
  return totalCount - unclaimed < options.max ? 'pg.connect' : 'pg-pool.connect';
}

const READER: PoolReader<PgPool> = {
  name({ options }) {
    const { application_name, connectionString, host = 'localhost', port = 5432, database = '' } = options;
    const url = URL.parse(connectionString ?? '');
    return application_name ?? (url ? url.host + url.pathname : `${host}:${port}/${database}`);
  },
  sizes: ({ ending, idleCount: idle, totalCount, waitingCount: waiting, options: { max } }) =>
    ending ? undefined : { idle, used: totalCount - idle, max, waiting },
};
