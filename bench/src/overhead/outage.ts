import { startApp, type AppOptions } from './app-process.js';
import { BASKET_LINES, ROUTES } from './app/protocol.js';
import type { Plan } from './plan.js';
import { startReceiver } from './receiver/receiver.js';
import { saturate } from './saturate.js';

const DROPPED_METRIC = 'telemetry.dropped';
const STEPS = 10;

export interface Outage {
  /** After each tenth of the spans, and a full garbage collection. */
  memory: { spans: number; heapMegabytes: number; rssMegabytes: number }[];
  created: number;
  /** Still buffered when the collector came back. */
  delivered: number;
  /** By the app's own metric. */
  dropped: number;
}

/** Makes spans while the collector is down, then lets it come back to hear what the app says it lost. */
export async function runOutage(plan: Plan, options: Omit<AppOptions, 'receiverPort'>): Promise<Outage> {
  const spansPerRequest = BASKET_LINES + 1;
  const requests = Math.ceil(plan.outageSpans / spansPerRequest / STEPS);
  const memory: Outage['memory'] = [];

  await using receiver = await startReceiver();
  await receiver.setDown(true);
  await using app = await startApp({ ...options, receiverPort: receiver.port });
  for (let step = 1; step <= STEPS; step++) {
    await saturate(app.url + ROUTES.basket.path, { requests, connections: plan.connections }, options.signal);
    const { heapBytes, rssBytes } = await app.ask('collect-garbage');
    const spans = step * requests * spansPerRequest;
    memory.push({ spans, heapMegabytes: heapBytes / 2 ** 20, rssMegabytes: rssBytes / 2 ** 20 });
  }
  await receiver.setDown(false);
  // The first flush settles the spans, and the second carries the final count of drops.
  await app.ask('flush');
  await app.ask('flush');

  const { kinds, sums } = await receiver.count();
  return {
    memory,
    created: STEPS * requests * spansPerRequest,
    delivered: (kinds.request ?? 0) + (kinds.inner ?? 0),
    dropped: sums[DROPPED_METRIC] ?? 0,
  };
}
