import { hash } from 'node:crypto';
import { Hono } from 'hono';
import { z } from 'zod';
import type { ErrorGroup, ErrorGroups } from '../protocol.js';
import type { Entry, Records } from '../store/entry.js';
import type { TraceWindow } from '../store/window.js';
import { errorsIn, type Found } from './causes.js';
import { SEVERITY } from './records.js';
import { find, readQuery, type Search, words } from './search.js';

const MOST_READ = { traces: 1000, bytes: 8 * 1024 * 1024 };
const MOST_SHOWN = { groups: 50, traces: 10, errors: 20 };

const query = z.object({ service: words, text: words });

export function errorGroupRoutes(window: TraceWindow): Hono {
  return new Hono().get('/api/error-groups', (c) => c.json(groupErrors(window, readQuery(query, c))));
}

function groupErrors(window: TraceWindow, wanted: Search): ErrorGroups {
  const groups = new Map<string, ErrorGroup>();
  const read = { traces: 0, bytes: 0 };
  let truncated = false;
  for (const entry of find(window, wanted)) {
    if (entry.errorCount === 0 && entry.highestSeverity < SEVERITY.error) continue;
    truncated = read.traces >= MOST_READ.traces || read.bytes >= MOST_READ.bytes;
    if (truncated) break;
    read.traces++;
    read.bytes += entry.bytes;
    for (const errors of occurrencesIn(window, entry).map(errorsIn)) {
      const causes = new Map(errors.flatMap((error) => (error.cause ? [[error.cause, error] as const] : [])));
      for (const [cause, error] of causes) groups.set(cause, addTo(groups.get(cause), error, errors, entry));
    }
  }
  const sorted = [...groups.values()].sort((a, b) => b.count - a.count || b.lastMs - a.lastMs);
  return {
    groups: sorted.slice(0, MOST_SHOWN.groups),
    truncated: truncated || sorted.length > MOST_SHOWN.groups,
  };
}

/** Records outside any trace have nothing to do with each other. */
function occurrencesIn(window: TraceWindow, entry: Entry): Records[] {
  const [logs, errors] = [window.read('logs', [entry]), window.read('errors', [entry])];
  if (entry.traceId) return [{ spans: window.read('spans', [entry]), logs, errors }];
  return [
    ...logs.map((log) => ({ spans: [], logs: [log], errors: [] })),
    ...errors.map((report) => ({ spans: [], logs: [], errors: [report] })),
  ];
}

function addTo(known: ErrorGroup | undefined, error: Found, errors: Found[], entry: Entry): ErrorGroup {
  const { cause = '', service, type, message, stack, timeMs } = error;
  const group = known ?? {
    ...{ id: hash('sha1', cause).slice(0, 12), service, type, message },
    ...{ count: 0, firstMs: timeMs, lastMs: timeMs, traces: [] },
  };
  group.count++;
  group.stack ??= stack;
  group.firstMs = Math.min(group.firstMs, timeMs);
  group.lastMs = Math.max(group.lastMs, timeMs);
  if (group.traces.length < MOST_SHOWN.traces) {
    group.traces.push({
      traceId: entry.traceId || undefined,
      name: entry.summary().name.slice(0, 200),
      timeMs,
      errorCount: errors.length,
      errors: errors
        .slice(0, MOST_SHOWN.errors)
        .map(({ cause: own, stack: _stack, ...shown }) => ({ ...shown, isCause: own === cause })),
    });
  }
  return group;
}
