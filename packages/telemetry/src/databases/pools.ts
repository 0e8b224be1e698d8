import { histogram } from '../metrics/instruments.js';
import { observed } from '../metrics/observed.js';
import type { Labels } from '../metrics/series.js';

type Sizes = Record<'idle' | 'used' | 'max' | 'waiting', number>;

export interface PoolReader<Pool> {
  name(pool: Pool): string;
  /** Nothing once the pool is closed. */
  sizes(pool: Pool): Sizes | undefined;
}

interface Entry {
  name: string;
  sizes(): Sizes | undefined;
}

const POOL_NAME = 'db.client.connection.pool.name';
const STATE = 'db.client.connection.state';
const labelsOf = new WeakMap<object, Labels>();
const entries = new Set<Entry>();
const forgotten = new FinalizationRegistry<Entry>((entry) => entries.delete(entry));
const waitTime = histogram('db.client.connection.wait_time', {
  unit: 's',
  description: 'Time taken to get a connection from the pool',
});
let observing = false;

/** Names a pool, and from the first call on reports its size. */
export function poolLabels<Pool extends object>(pool: Pool, reader: PoolReader<Pool>): Labels {
  return labelsOf.get(pool) ?? register(pool, new WeakRef(pool), reader);
}

export function recordWait(labels: Labels, startedAt: number): void {
  waitTime.record((performance.now() - startedAt) / 1000, labels);
}

function register<Pool extends object>(pool: Pool, weak: WeakRef<Pool>, reader: PoolReader<Pool>): Labels {
  const entry: Entry = {
    name: reader.name(pool),
    sizes() {
      const alive = weak.deref();
      return alive && reader.sizes(alive);
    },
  };
  const labels = Object.freeze({ [POOL_NAME]: entry.name });
  labelsOf.set(pool, labels);
  entries.add(entry);
  forgotten.register(pool, entry);
  if (!observing) observePools();
  return labels;
}

function observePools(): void {
  observing = true;
  observeSum('count', '{connection}', 'Open connections', 'idle', { [STATE]: 'idle' });
  observeSum('count', '{connection}', 'Open connections', 'used', { [STATE]: 'used' });
  observeSum('max', '{connection}', 'Most connections allowed', 'max');
  observeSum('pending_requests', '{request}', 'Callers waiting for a connection', 'waiting');
}

/** Pools of the same name add up. */
function observeSum(
  name: string,
  unit: string,
  description: string,
  size: keyof Sizes,
  labels?: Labels,
): void {
  observed('observed up-down counter', `db.client.connection.${name}`, { unit, description }).observe(
    (report) => {
      const totals = new Map<string, number>();
      for (const entry of entries) {
        const sizes = entry.sizes();
        if (sizes) totals.set(entry.name, (totals.get(entry.name) ?? 0) + sizes[size]);
      }
      for (const [poolName, total] of totals) report(total, { [POOL_NAME]: poolName, ...labels });
    },
  );
}
