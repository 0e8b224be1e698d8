import '@opentelemetry/auto-instrumentations-node/register';

export { inSpan } from './upstream-span.js';

/** The preload keeps its SDK to itself, and shuts it down from a SIGTERM listener. */
export function flush(): Promise<unknown> {
  return Promise.all(process.listeners('SIGTERM').map((listener) => listener('SIGTERM')));
}
