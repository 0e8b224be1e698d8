import { createRequire } from 'node:module';
import { spanWrapper } from './upstream-span.js';

// Its own copy of the API: ours is newer, and would ignore a provider that an older one registered.
const require = createRequire(new URL('../../../peers/', import.meta.url));
const { trace } = require('@opentelemetry/api') as typeof import('@opentelemetry/api');

export { sendSpans } from './provider.js';

export const inSpan = spanWrapper(trace);

/** The preload keeps its SDK to itself. It shuts it down before exit, and on SIGTERM, where it also exits. */
export function flush(): Promise<unknown> {
  return Promise.all(process.listeners('beforeExit').map((listener) => listener(0)));
}
