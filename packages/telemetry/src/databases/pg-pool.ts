import { histogram } from '../metrics/instruments.js';
import { observed } from '../metrics/observed.js';
import type { Labels } from '../metrics/series.js';
import { contained } from '../notices.js';
import { endSpan, startClientSpan, type EndCall } from './database-call.js';
import { endAfter, endBefore } from './pg-client.js';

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

const POOL_NAME = 'db.client.connection.pool.name';
const names = new WeakMap<PgPool, string>();
const pools = new Set<WeakRef<PgPool>>();
const forgotten = new FinalizationRegistry<WeakRef<PgPool>>((reference) => pools.delete(reference));
const waitTime = histogram('db.client.connection.wait_time', {
  unit: 's',
  description: 'Time taken to get a connection from the pool',
});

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
  const labels = { [POOL_NAME]: names.get(pool) ?? register(pool) };
  const name = waitAhead(pool);
  const span = name && startClientSpan(name, { 'db.system.name': 'postgresql', ...labels });
  const startedAt = performance.now();
  return (error) => {
    endSpan(span, error);
    waitTime.record((performance.now() - startedAt) / 1000, labels);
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

function register(pool: PgPool): string {
  const { application_name, connectionString, host = 'localhost', port = 5432, database = '' } = pool.options;
  const url = URL.parse(connectionString ?? '');
  const name = application_name ?? (url ? url.host + url.pathname : `${host}:${port}/${database}`);
  const reference = new WeakRef(pool);
  names.set(pool, name);
  pools.add(reference);
  forgotten.register(pool, reference);
  return name;
}

export function observePgPools(): void {
  const state = 'db.client.connection.state';
  observeSum('count', '{connection}', 'Open connections', (pool) => pool.idleCount, { [state]: 'idle' });
  observeSum('count', '{connection}', 'Open connections', (pool) => pool.totalCount - pool.idleCount, {
    [state]: 'used',
  });
  observeSum('max', '{connection}', 'Most connections allowed', (pool) => pool.options.max);
  observeSum(
    'pending_requests',
    '{request}',
    'Callers waiting for a connection',
    (pool) => pool.waitingCount,
  );
}

/** Pools of the same name add up. */
function observeSum(
  name: string,
  unit: string,
  description: string,
  read: (pool: PgPool) => number,
  labels?: Labels,
): void {
  observed('observed up-down counter', `db.client.connection.${name}`, { unit, description }).observe(
    (report) => {
      const open = [...pools].flatMap((reference) => reference.deref() ?? []).filter((pool) => !pool.ending);
      for (const [poolName, group] of Map.groupBy(open, (pool) => names.get(pool))) {
        const total = group.reduce((sum, pool) => sum + read(pool), 0);
        report(total, { [POOL_NAME]: poolName, ...labels });
      }
    },
  );
}
