import { createRequire } from 'node:module';
import { requireExpressAndPg } from './patch-early.js';

interface Tracer {
  init(): void;
  trace<T>(name: string, work: () => T): T;
  /** dd-trace has no public flush. Its version is pinned. */
  _tracer: { _exporter: { flush(done: () => void): void } };
}

const tracer = createRequire(new URL('../../../peers/', import.meta.url))('dd-trace') as Tracer;
tracer.init();
requireExpressAndPg();

export function inSpan<T>(name: string, work: () => T): T {
  return tracer.trace(name, work);
}

export function flush(): Promise<void> {
  return new Promise((resolve) => tracer._tracer._exporter.flush(resolve));
}

export { flush as sendSpans };
