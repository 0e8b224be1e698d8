import { playTraffic } from '@spanlab/traffic';
import { expect, inject, test } from 'vitest';

test('hurried journeys run into the rate limit, however many more they are than the password tries a minute', async () => {
  const refused = [];
  const { failures } = await playTraffic({
    gatewayUrl: inject('stack').urls.gateway,
    only: ['hurry'],
    count: 15,
    perMinute: 1200,
    maxInFlight: 3,
    onExchange: (exchange) => exchange.status === 429 && refused.push(exchange),
  });
  expect(failures).toEqual([]);
  expect(refused).toHaveLength(15);
});
