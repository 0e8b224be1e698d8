import {
  AggregationTemporality,
  createAllowListAttributesProcessor,
  MeterProvider,
  type ViewOptions,
} from '@opentelemetry/sdk-metrics';
import { expect, test } from 'vitest';
import { PullReader } from '../export/prometheus.js';
import { withKnownSeries } from './known-series.js';
import { Series } from './series.js';

function counterFor(readers: PullReader[], views: ViewOptions[] = []) {
  return withKnownSeries(new MeterProvider({ readers, views }).getMeter('shop').createCounter('orders'));
}

async function totals(reader: PullReader) {
  const { resourceMetrics } = await reader.collect();
  return resourceMetrics.scopeMetrics[0]!.metrics[0]!.dataPoints.map(({ value }) => value);
}

test("a series' attributes are read once between collections, however often it is measured", () => {
  const readsFor = (measurements: number) => {
    let reads = 0;
    const attributes = {
      get plan() {
        reads++;
        return 'free';
      },
    };
    const orders = counterFor([new PullReader(), new PullReader()]);
    for (let n = 0; n < measurements; n++) orders.add(1, attributes);
    return reads;
  };
  expect(readsFor(100)).toBe(readsFor(1));
});

test('every reader gets every measurement once, whenever the others collect', async () => {
  const cumulative = new PullReader();
  const delta = new PullReader({ aggregationTemporalitySelector: () => AggregationTemporality.DELTA });
  const orders = counterFor([cumulative, delta]);
  const [free, paid] = [{ plan: 'free' }, { plan: 'paid' }];

  for (const attributes of [free, free, paid, { ...free }]) orders.add(1, attributes);
  expect(await totals(delta)).toEqual([3, 1]);
  for (const attributes of [free, paid, paid]) orders.add(10, attributes);
  expect(await totals(cumulative)).toEqual([13, 21]);
  orders.add(100, free);
  expect(await totals(delta)).toEqual([110, 20]);
  expect(await totals(cumulative)).toEqual([113, 21]);
});

test("a view of the app's own SDK still decides the attributes", async () => {
  const reader = new PullReader();
  const orders = counterFor(
    [reader],
    [{ instrumentName: 'orders', attributesProcessors: [createAllowListAttributesProcessor(['plan'])] }],
  );
  for (const user of [1, 2, 2]) orders.add(1, { plan: 'free', user });
  expect(await totals(reader)).toEqual([3]);
});

test('labels that the app changes between measurements are read again', () => {
  const series = new Series('orders');
  let plan = 'free';
  const reused = { plan };
  const frozen = Object.freeze({
    get plan() {
      return plan;
    },
  });
  for (const labels of [reused, reused, frozen, frozen]) series.attributesFor(labels);
  reused.plan = plan = 'paid';
  expect([reused, frozen].map((labels) => series.attributesFor(labels))).toEqual([{ plan }, { plan }]);
});
