import { diagnose, readTelemetry } from '@spanlab/doctor';
import { type JourneyName, playTraffic } from '@spanlab/traffic';
import { expect, inject, test } from 'vitest';

/** All but `compare`, which asks for a broken variant on purpose. */
const JOURNEYS: JourneyName[] = ['browse', 'purchase', 'watch', 'signUp', 'pages', 'hurry'];
/** One round of them. */
const ROUND = 18;

test('the fixed stack under mixed traffic gives no findings', { timeout: 300_000 }, async () => {
  const { urls } = inject('stack');
  const traffic = {
    gatewayUrl: urls.gateway,
    webUrl: urls.web,
    only: JOURNEYS,
    perMinute: 1200,
    maxInFlight: 3,
  };
  // Each route's first request loads code and opens connections, and is truly slow.
  await playTraffic({ ...traffic, count: ROUND, seed: 2 });

  const sinceMs = Date.now();
  const sent = new Set<string | undefined>();
  const { failures } = await playTraffic({
    ...traffic,
    count: ROUND * 2,
    onExchange: ({ traceId }) => sent.add(traceId),
  });
  expect(failures).toEqual([]);
  sent.delete(undefined);

  async function evidence() {
    const response = await fetch(`${urls.inspector}/api/evidence?sinceMs=${sinceMs}&limit=20000`);
    return readTelemetry(await response.bytes());
  }
  let telemetry = await evidence();
  // Each service exports on its own beat. A span that is truly lost keeps this from ever holding.
  await expect
    .poll(
      async () => {
        telemetry = await evidence();
        const ids = new Set(telemetry.spans.map((span) => span.spanId));
        const rooted = new Set(
          telemetry.spans.filter((span) => !span.parentSpanId).map((span) => span.traceId),
        );
        const waiting = telemetry.spans.filter((span) => span.parentSpanId && !ids.has(span.parentSpanId));
        return [...[...sent].filter((id) => !rooted.has(id!)), ...waiting.map((span) => span.name)];
      },
      { interval: 1000 },
    )
    .toEqual([]);

  const names = new Set(telemetry.spans.map(({ service, name }) => `${service}: ${name}`));
  expect([...names]).toEqual(
    expect.arrayContaining([
      'gateway: GET /quotes',
      'leaderboard: GET /world/leaderboard',
      'orders: POST /orders',
      'orders: deliver order',
      expect.stringMatching(/^web: .*\/items\/\[id\]/),
    ]),
  );
  expect(diagnose(telemetry, { complete: true })).toEqual([]);
});
