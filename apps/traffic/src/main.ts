import { z } from 'zod';
import { playTraffic } from './play.js';

const url = z.url({ protocol: /^https?$/ });
const parsed = z
  .object({
    GATEWAY_URL: url,
    WEB_URL: url.optional(),
    TRAFFIC_PER_MINUTE: z.coerce.number().positive().max(600).default(15),
    TRAFFIC_MINUTES: z.coerce.number().positive().max(10_080).default(480),
  })
  .safeParse(process.env);

if (!parsed.success) {
  console.error(`traffic cannot start with these settings:\n${z.prettifyError(parsed.error)}`);
  process.exit(2);
}

const settings = parsed.data;
const stop = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
setTimeout(() => stop.abort(), settings.TRAFFIC_MINUTES * 60_000).unref();

console.log(
  `traffic: ${settings.TRAFFIC_PER_MINUTE} journeys a minute for ${settings.TRAFFIC_MINUTES} minutes`,
);
const { journeys, requests, statuses } = await playTraffic({
  gatewayUrl: settings.GATEWAY_URL,
  webUrl: settings.WEB_URL,
  perMinute: settings.TRAFFIC_PER_MINUTE,
  signal: stop.signal,
  onFailure: (failure) => console.warn(`traffic: ${failure}`),
});
console.log(`traffic: ${journeys} journeys, ${requests} requests, by status ${JSON.stringify(statuses)}`);
