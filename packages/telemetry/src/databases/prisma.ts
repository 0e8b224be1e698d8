import { contained } from '../notices.js';
import * as patches from '../libraries/patches.cjs';
import type { Helper } from './prisma-spans.js';

type Slot = { helper?: Helper } | undefined;

/** Prisma's client looks at each call for the key of its own major version, and then for the plain one. */
const PLAIN_KEY = 'PRISMA_INSTRUMENTATION';
const KEYS = [PLAIN_KEY, ...[6, 7, 8].map((major) => `V${major}_${PLAIN_KEY}`)];

/**
 * Gives Prisma its tracing helper. @prisma/instrumentation assigns its own to the same keys, and would then
 * repeat the driver's span for each query, so what is assigned is wrapped.
 */
export function tracePrisma(): void {
  const realm = globalThis as unknown as Record<string, Slot>;
  for (const key of KEYS) {
    let assigned = realm[key];
    let served: Slot;
    const serve = contained('Tracing Prisma', (): Slot => {
      if (assigned?.helper) return { helper: patches.prisma().withoutDoubles(assigned.helper) };
      return key === PLAIN_KEY ? { helper: patches.prisma().defaultHelper() } : undefined;
    });
    Object.defineProperty(realm, key, {
      configurable: true,
      enumerable: false,
      get: () => (served ??= serve()),
      set(value: Slot) {
        [assigned, served] = [value, undefined];
      },
    });
  }
}
