import { onLoad } from '../libraries/loads.js';
import { tracePgClient, type PgClient } from './pg-client.js';
import { tracePgPool, type PgPool } from './pg-pool.js';

let anyClient = false;

/** Finds pg whether it is loaded already or later, by `require` or `import`: its insides are CommonJS. */
export function tracePg(): void {
  onLoad<{ prototype: PgClient }>({ name: 'pg', file: /^lib\/(?:native\/)?client\.js$/ }, ({ prototype }) => {
    tracePgClient(prototype);
    anyClient = true;
  });
  onLoad<{ prototype: PgPool }>({ name: 'pg-pool', file: 'index.js' }, ({ prototype }) =>
    tracePgPool(prototype),
  );
}

export function isPgTraced(): boolean {
  return anyClient;
}
