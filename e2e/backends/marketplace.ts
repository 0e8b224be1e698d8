import { randomUUID } from 'node:crypto';
import { decodeTraces, type Span } from '@spanlab/doctor';
import type { Stack } from '@spanlab/stack';
import { call } from '../../infra/smoke/requests.ts';

export const SMALL_WORLD = { players: 40, items: 400 };

/** Runs `act` while the partners fail or crawl. */
export async function duringDrill<T>({ urls }: Stack, mode: 'fail' | 'slow', act: () => Promise<T>) {
  await call(`${urls.partners}/drill`, { mode, seconds: 300, delayMs: 1000 });
  try {
    return await act();
  } finally {
    await fetch(`${urls.partners}/drill`, { method: 'DELETE' });
  }
}

export function placeOrder(
  { urls, labKey }: Stack,
  player: Record<string, string>,
  order: object = { productId: 2 },
) {
  const headers = {
    ...player,
    'content-type': 'application/json',
    'idempotency-key': randomUUID(),
    'x-lab-key': labKey,
  };
  return fetch(`${urls.gateway}/orders`, { method: 'POST', headers, body: JSON.stringify(order) });
}

/** From Jaeger or the inspector. Empty when it does not have the trace. */
export async function spansOf(store: string, traceId: string): Promise<Span[]> {
  const response = await fetch(`${store}/api/v3/traces/${traceId}`);
  const { result }: any = await response.json();
  return response.status === 404 ? [] : decodeTraces(Buffer.from(JSON.stringify(result)), 'json');
}

export const idsOf = (spans: Span[]) => spans.map(({ spanId }) => spanId).sort();
export const servicesOf = (spans: Span[]) => [...new Set(spans.map(({ service }) => service))].sort();
