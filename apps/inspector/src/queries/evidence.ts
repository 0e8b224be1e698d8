import { diagnose } from '@spanlab/doctor';
import { json, type Call, type Route } from '../http/route.js';
import type { Evidence } from '../protocol.js';
import type { Entry } from '../store/entry.js';
import type { Store } from '../store/store.js';
import { count, readQuery } from './parameters.js';
import { find, search } from './search.js';
import { otlpFile } from './traces.js';

const evidenceQuery = search.extend({ limit: count(1000, 20_000) });

/** Routes that answer for many traces at once. */
export function evidenceRoutes({ window, series }: Store): Route[] {
  // Read back into objects, the records take several times their stored size.
  const maxBytes = window.maxTraceBytes * 2;

  function gather({ query }: Call): Evidence {
    const { limit, ...wanted } = readQuery(evidenceQuery, query);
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

  return [
    { method: 'GET', path: '/api/evidence', handle: (call) => json(gather(call)) },
    {
      method: 'GET',
      path: '/api/findings',
      handle(call) {
        const { traces, truncated, ...telemetry } = gather(call);
        return json({ findings: diagnose(telemetry, { nowMs: Date.now() }), traces, truncated });
      },
    },
    { method: 'GET', path: '/api/download', handle: (call) => otlpFile(gather(call).spans, 'traces') },
  ];
}
