import { setTimeout as sleep } from 'node:timers/promises';
import type { MetricSeries, Span } from '@spanlab/doctor';
import { waitFor } from '@spanlab/stack';

/** Long enough for an order's delivery, which joins the trace after the response. */
const SETTLE_MS = 10_000;
export const FOLLOW_EVERY = 10;

export interface SpanAccount {
  service: string;
  /** By the service's own counters. */
  exported: number;
  dropped: number;
  /** By the inspector's. */
  received: number;
}

export interface FollowedTraces {
  count: number;
  /** The ids of those that never came, or hold a span without its parent. */
  broken: string[];
}

async function get<Body>(url: string): Promise<Body | undefined> {
  const response = await fetch(url, { signal: AbortSignal.timeout(15_000) });
  const body = (await response.json()) as Body;
  return response.ok ? body : undefined;
}

/** Looks up every tenth trace while the inspector's window still holds it. This check needs no counter of ours. */
export function traceFollower(
  inspectorUrl: string,
  signal: AbortSignal,
): { follow(traceId: string | undefined): void; finish(): Promise<FollowedTraces> } {
  const result: FollowedTraces = { count: 0, broken: [] };
  const pending = new Set<Promise<unknown>>();
  let seen = 0;

  async function isWhole(traceId: string | undefined): Promise<boolean> {
    await sleep(SETTLE_MS, undefined, { signal });
    const { spans = [] } = (await get<{ spans: Span[] }>(`${inspectorUrl}/api/traces/${traceId}`)) ?? {};
    const ids = new Set(spans.map(({ spanId }) => spanId));
    return spans.length > 0 && spans.every(({ parentSpanId }) => !parentSpanId || ids.has(parentSpanId));
  }

  return {
    follow(traceId) {
      if (seen++ % FOLLOW_EVERY !== 0) return;
      result.count++;
      const check: Promise<unknown> = isWhole(traceId)
        .catch(() => false)
        .then((whole) => whole || result.broken.push(traceId ?? 'no id in the response'))
        .finally(() => pending.delete(check));
      pending.add(check);
    },
    finish: () => Promise.all(pending).then(() => result),
  };
}

/** Compares what each service says that it exported with what arrived, once the last metrics are in. */
export async function accountForSpans(inspectorUrl: string, signal: AbortSignal): Promise<SpanAccount[]> {
  let accounts: SpanAccount[] = [];
  const balanced = async (): Promise<boolean> => {
    accounts = await readAccounts(inspectorUrl);
    return accounts.every(({ exported, received }) => exported === received);
  };
  // Accounts that never balance are a result, and the report shows them.
  await waitFor('the last metrics', balanced, { timeoutMs: 20_000, intervalMs: 1000, signal }).catch(() =>
    signal.throwIfAborted(),
  );
  return accounts;
}

async function readAccounts(inspectorUrl: string): Promise<SpanAccount[]> {
  const stats = await get<{ received: { spansByService: Record<string, number> } }>(
    `${inspectorUrl}/api/stats`,
  );
  const { metrics = [] } = (await get<{ metrics: MetricSeries[] }>(`${inspectorUrl}/api/metrics`)) ?? {};
  const sum = (service: string, name: string): number =>
    metrics
      .filter(
        (series) =>
          series.service === service && series.name === name && series.attributes.signal === 'spans',
      )
      .reduce((total, { value }) => total + value, 0);
  return ['web', 'gateway', 'orders', 'leaderboard', 'partners'].map((service) => ({
    service,
    exported: sum(service, 'telemetry.exported'),
    dropped: sum(service, 'telemetry.dropped'),
    received: stats?.received.spansByService[service] ?? 0,
  }));
}
