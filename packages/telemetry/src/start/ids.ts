import { randomBytes } from 'node:crypto';
import type { IdGenerator } from '@opentelemetry/sdk-trace';

const POOL_BYTES = 2048;
let pool = '';
let used = 0;

function take(digits: number): string {
  if (used + digits > pool.length) {
    pool = randomBytes(POOL_BYTES).toString('hex');
    used = 0;
  }
  return pool.slice(used, (used += digits));
}

/** Cuts ids from a pool of random hex. The SDK's generator makes a native call for each, which shows in a profile. */
export const pooledIds: IdGenerator = { generateTraceId: () => take(32), generateSpanId: () => take(16) };
