import { onLoad } from '../libraries/loads.js';
import * as patches from '../libraries/patches.cjs';
import type { PgClient } from './pg-client.js';
import type { PgPool } from './pg-pool.js';

let anyClient = false;

/** Finds pg whether it is loaded already or later, by `require` or `import`: its insides are CommonJS. */
export function tracePg(): void {
  onLoad<{ prototype: PgClient }>({ name: 'pg', file: /^lib\/(?:native\/)?client\.js$/ }, ({ prototype }) => {
    patches.pgClient().tracePgClient(prototype);
    anyClient = true;
  });
  onLoad<{ prototype: PgPool }>({ name: 'pg-pool', file: 'index.js' }, ({ prototype }) =>
    patches.pgPool().tracePgPool(prototype),
  );
}

export function isPgTraced(): boolean {
  return anyClient;
}
