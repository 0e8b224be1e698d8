import { randomBytes } from 'node:crypto';
import { waitFor } from '@spanlab/stack';
import type { Tiers } from '@spanlab/stack/production';
import { call, json } from '../smoke/requests.ts';
import type { Ledger, SentSpan } from './load.ts';

export const SPAN_INDICES = 'spanlab-jaeger-span-*';

/** With this many, the chance that one of two samplers gets none is one in billions. */
const MARKERS = 40;

export interface Audit {
  /** The acknowledged spans of failed traces. The sampling policy keeps every one. */
  due: SentSpan[];
  /** Those of them that OpenSearch lacks. */
  lost: SentSpan[];
  /** How many of them it has more than once. */
  doubled: number;
}

/** Compares what the router acknowledged with what OpenSearch holds, span id by span id. */
export async function audit(tiers: Tiers, { acknowledged }: Ledger): Promise<Audit> {
  await settle(tiers);
  const failed = new Set(acknowledged.filter((span) => span.failed).map((span) => span.traceId));
  const due = acknowledged.filter((span) => failed.has(span.traceId));
  const copies = await storedCopies(tiers, due);
  return {
    due,
    lost: due.filter(({ spanId }) => !copies.has(spanId)),
    doubled: [...copies.values()].filter((count) => count > 1).length,
  };
}

/** Waits until all that was acknowledged is stored or gone. A sampler works in order, so failed traces sent last show that. */
export async function settle(tiers: Tiers): Promise<void> {
  const patience = { timeoutMs: 300_000, intervalMs: 1000 };
  const isEmpty = async (): Promise<boolean> =>
    (await tiers.router.metric('otelcol_exporter_queue_size')) === 0;
  await waitFor("the router's queue to empty", isEmpty, patience);
  const now = `${Date.now()}000000`;
  const spans = Array.from({ length: MARKERS }, () => ({
    traceId: randomBytes(16).toString('hex'),
    spanId: randomBytes(8).toString('hex'),
    name: 'marker',
    startTimeUnixNano: now,
    endTimeUnixNano: now,
    status: { code: 2 },
  }));
  await json(`${tiers.urls.router}/v1/traces`, { resourceSpans: [{ scopeSpans: [{ spans }] }] });
  await waitFor(
    'the last traces to reach OpenSearch',
    async () => (await storedCopies(tiers, spans)).size === MARKERS,
    patience,
  );
}

/** How many documents OpenSearch has for each of these spans. One that it lacks has no entry. */
export async function storedCopies(
  { urls }: Tiers,
  spans: { spanId: string }[],
): Promise<Map<string, number>> {
  await (await call(`${urls.opensearch}/${SPAN_INDICES}/_refresh`, undefined)).bytes();
  const copies = new Map<string, number>();
  const size = 10_000;
  for (let from = 0; from < spans.length; from += size) {
    const { aggregations } = await json<{
      aggregations?: { ids: { buckets: { key: string; doc_count: number }[] } };
    }>(`${urls.opensearch}/${SPAN_INDICES}/_search?allow_partial_search_results=false`, {
      size: 0,
      query: { terms: { spanID: spans.slice(from, from + size).map(({ spanId }) => spanId) } },
      aggs: { ids: { terms: { field: 'spanID', size } } },
    });
    for (const { key, doc_count } of aggregations?.ids.buckets ?? []) copies.set(key, doc_count);
  }
  return copies;
}
