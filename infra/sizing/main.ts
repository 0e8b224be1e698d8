// `npm run sizing -w infra`: weighs the telemetry of each kind of request, for docs/production.md.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { startStack, waitFor } from '@spanlab/stack';
import { signIn } from '../smoke/marketplace.ts';
import { call, json } from '../smoke/requests.ts';
import { openTap } from './tap.ts';

const REQUESTS = 100;
const AT_ONCE = 5;
/** Longer than a job's polling and an exporter's delay together. */
const QUIET_MS = 4000;

const tap = await openTap();
const stack = await startStack({
  freePorts: true,
  backends: true,
  apps: ['web', 'gateway', 'orders', 'leaderboard', 'partners', 'inspector'],
  seed: { players: 40, items: 400 },
  env: { OTEL_EXPORTER_OTLP_ENDPOINT: tap.url },
});
tap.target = stack.backendUrls.otlp;
const { gateway, web, inspector } = stack.urls;

/** What the inspector has counted, once no more comes. */
function settled(): Promise<{ spans: number; logs: number }> {
  const count = async (): Promise<{ spans: number; logs: number }> =>
    (await json<{ received: { spans: number; logs: number } }>(`${inspector}/api/stats`)).received;
  return waitFor('telemetry to stop arriving', async () => {
    const [before, after] = [await count(), await sleep(QUIET_MS).then(count)];
    return before.spans === after.spans && before.logs === after.logs && after;
  });
}

async function weigh(name: string, send: () => Promise<Response>): Promise<void> {
  const before = await settled();
  tap.take();
  for (let sent = 0; sent < REQUESTS; sent += AT_ONCE) {
    await Promise.all(Array.from({ length: AT_ONCE }, async () => (await send()).bytes()));
  }
  const after = await settled();
  const { traces, logs } = tap.take();
  const each = (total = 0, digits = 0): string =>
    (total / REQUESTS).toLocaleString('en', { maximumFractionDigits: digits });
  const spans = [each(after.spans - before.spans, 1), each(traces?.bytes), each(traces?.gzipped)];
  const lines = [each(after.logs - before.logs, 1), each(logs?.bytes), each(logs?.gzipped)];
  console.log(`| ${[name, ...spans, ...lines].join(' | ')} |`);
}

async function prometheus(query: string): Promise<number> {
  const url = `${stack.backendUrls.prometheus}/api/v1/query?query=${encodeURIComponent(query)}`;
  const { data } = await json<{ data: { result: { value: [number, string] }[] } }>(url);
  return Math.round(Number(data.result[0]?.value[1]));
}

try {
  const player = { ...(await signIn(gateway)), 'x-lab-key': stack.labKey };
  console.log('| Request | Spans | Span bytes | Gzipped | Log lines | Log bytes | Gzipped |');
  console.log('| --- | --: | --: | --: | --: | --: | --: |');
  await weigh('`GET /world/leaderboard`', () => call(`${gateway}/world/leaderboard`));
  await weigh('`GET /quotes`', () => call(`${gateway}/quotes?productId=2`));
  await weigh('`POST /orders`, with its delivery', () =>
    call(`${gateway}/orders`, { productId: 2 }, { ...player, 'idempotency-key': randomUUID() }),
  );
  await weigh('The page `/leaderboard`, server side', () => call(`${web}/leaderboard`));

  await sleep(10_000);
  const { bytes = 0, gzipped = 0, uploads = 0 } = tap.take().metrics ?? {};
  console.log(
    `\nOne process's metrics export: ${Math.round(bytes / uploads)} bytes, ${Math.round(gzipped / uploads)} gzipped`,
  );
  const series = await prometheus(
    'scrape_samples_scraped{job="service-metrics"} / scalar(count(target_info))',
  );
  const spanSeries = await prometheus(
    'scrape_samples_scraped{job="span-metrics"} / scalar(count(target_info))',
  );
  console.log(`One process's series: ${series} of its own, ${spanSeries} from span metrics`);
} finally {
  await stack.stop();
  tap.close();
}
