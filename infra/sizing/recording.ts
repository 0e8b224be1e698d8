import { randomUUID } from 'node:crypto';
import { startStack, waitFor } from '@spanlab/stack';
import type { Tiers } from '@spanlab/stack/production';
import { signIn, traceIdOf } from '../smoke/marketplace.ts';
import { call, json } from '../smoke/requests.ts';
import { openTap } from './tap.ts';
import { spansIn } from './wire.ts';

/** How many requests of each kind. */
export type Mix = Record<'leaderboards' | 'quotes' | 'purchases' | 'failedPurchases', number>;

export interface Recording {
  /** OTLP protobuf, batched as the services sent it. */
  uploads: Buffer[];
  /** The requests' trace ids. */
  traces: Record<keyof Mix, string[]>;
}

/** Runs the shop against the tiers, and keeps a copy of the spans that it sends. */
export async function recordShop({ urls }: Tiers, mix: Mix): Promise<Recording> {
  const uploads: Buffer[] = [];
  const tap = await openTap((body) => uploads.push(body));
  tap.target = urls.router;
  const stack = await startStack({
    freePorts: true,
    apps: ['gateway', 'orders', 'leaderboard', 'partners'],
    seed: { players: 40, items: 400 },
    env: {
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${tap.url}/v1/traces`,
      OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: `${urls.logs}/v1/logs`,
      OTEL_METRICS_EXPORTER: 'none',
    },
  });
  const traces: Recording['traces'] = { leaderboards: [], quotes: [], purchases: [], failedPurchases: [] };
  try {
    const { gateway } = stack.urls;
    const player = { ...(await signIn(gateway)), 'x-lab-key': stack.labKey };
    const buy = (order: object): Promise<Response> =>
      fetch(`${gateway}/orders`, {
        method: 'POST',
        headers: { ...player, 'content-type': 'application/json', 'idempotency-key': randomUUID() },
        body: JSON.stringify(order),
      });
    const requests: Record<keyof Mix, () => Promise<Response>> = {
      leaderboards: () => call(`${gateway}/world/leaderboard`, undefined, player),
      quotes: () => call(`${gateway}/quotes?productId=2`, undefined, player),
      purchases: () => buy({ productId: 2 }),
      // The coupon fails deep in orders, so only the whole trace shows the failure.
      failedPurchases: () => buy({ productId: 1, coupon: 'WELCOME' }),
    };
    const orders: string[] = [];
    for (const kind of Object.keys(traces) as (keyof Mix)[]) {
      for (let sent = 0; sent < mix[kind]; sent++) {
        const response = await requests[kind]();
        const { id } = (await response.json()) as { id: string };
        if (kind === 'purchases') orders.push(`${gateway}/orders/${id}`);
        traces[kind].push(traceIdOf(response));
      }
    }
    for (const order of orders) {
      await waitFor(
        `the delivery of ${order}`,
        async () => (await json<{ status: string }>(order, undefined, player)).status === 'delivered',
      );
    }
  } finally {
    // The services send their last spans as they stop.
    await stack.stop().finally(tap.close);
  }
  // The rest hold only start-up, sign-in and the wait for deliveries.
  const wanted = new Set(Object.values(traces).flat());
  const isWanted = (upload: Buffer): boolean =>
    spansIn(upload).some(({ traceId }) => wanted.has(traceId.toString('hex')));
  return { uploads: uploads.filter(isWanted), traces };
}
