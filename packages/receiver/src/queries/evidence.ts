import { diagnose } from '@spanlab/doctor';
import { Hono, type Context } from 'hono';
import type { Evidence } from '../protocol.js';
import type { Entry } from '../store/entry.js';
import type { Store } from '../store/store.js';
import { count, find, readQuery, search } from './search.js';
import { otlpFile } from './traces.js';

const evidenceQuery = search.extend({ limit: count(1000, 20_000) });

/** Routes that answer for many traces at once. */
export function evidenceRoutes({ window, series }: Store): Hono {
  // Read back into objects, the records take several times their stored size.
  const maxBytes = window.maxTraceBytes * 2;

  function gather(c: Context): Evidence {
    const { limit, ...wanted } = readQuery(evidenceQuery, c);
    const entries: Entry[] = [];
    let traces = 0;
    let bytes = 0;
    let truncated = false;
    for (const entry of find(window, wanted)) {
      // Its holes would be reported as faults of the app.
      if (entry.partial) continue;
      const isTrace = entry.counts.spans > 0;
      bytes += entry.bytes;
      truncated = bytes > maxBytes || (isTrace && traces === limit);
      if (truncated) break;
      if (isTrace) traces++;
      entries.push(entry);
    }
    entries.reverse();
    const { service, sinceMs = 0 } = wanted;
    return {
      spans: window.read('spans', entries),
      logs: window.read('logs', entries),
      errors: window.read('errors', entries),
      metrics: series.list().filter((one) => one.timeMs >= sinceMs && (!service || one.service === service)),
      traces,
      truncated,
    };
  }

  return new Hono()
    .get('/api/evidence', (c) => c.json(gather(c)))
    .get('/api/findings', (c) => {
      const { traces, truncated, ...telemetry } = gather(c);
      return c.json({ findings: diagnose(telemetry, { nowMs: Date.now() }), traces, truncated });
    })
    .get('/api/download', (c) => otlpFile(c, gather(c).spans, 'traces'));
}
