import '@opentelemetry/auto-instrumentations-node/register';
import { trace } from '@opentelemetry/api';
import { spanWrapper } from './upstream-span.js';

export { sendSpans } from './provider.js';

export const inSpan = spanWrapper(trace);

/** The preload keeps its SDK to itself, and shuts it down from a SIGTERM listener. */
export function flush(): Promise<unknown> {
  return Promise.all(process.listeners('SIGTERM').map((listener) => listener('SIGTERM')));
}
