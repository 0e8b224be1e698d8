import { loadedModules, onRequired } from '../libraries/module-loads.js';
import { tracePgClient, type PgClient } from './pg-client.js';
import { observePgPools, tracePgPool, type PgPool } from './pg-pool.js';

const PG_INDEX = /[\\/]pg[\\/]lib[\\/]index\.js$/;
const PG_PART = /[\\/]node_modules[\\/](?:pg[\\/]lib[\\/]client|pg-pool[\\/]index)\.js$/;
const wrapped = new WeakSet<object>();
let anyClient = false;

/** Finds pg whether it is loaded already or later, by `require` or `import`: its insides are CommonJS. */
export function tracePg(): void {
  observePgPools();
  for (const [file, exports] of loadedModules()) if (PG_PART.test(file)) wrap(exports);
  onRequired(({ id, parentFilename = '', result }) => {
    if (id === 'pg-pool' || (id === './client' && PG_INDEX.test(parentFilename))) wrap(result);
  });
}

export function isPgTraced(): boolean {
  return anyClient;
}

function wrap(exports: unknown): void {
  const prototype = (exports as { prototype?: PgClient | PgPool } | undefined)?.prototype;
  if (!prototype || wrapped.has(prototype)) return;
  wrapped.add(prototype);
  if ('idleCount' in prototype) return tracePgPool(prototype);
  tracePgClient(prototype);
  anyClient = true;
}
