import { PrometheusExporter, PrometheusSerializer } from '@opentelemetry/exporter-prometheus';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { InMemoryLogRecordExporter, LoggerProvider, SimpleLogRecordProcessor } from '@opentelemetry/sdk-logs';
import {
  AggregationType,
  InMemoryMetricExporter,
  MeterProvider,
  PeriodicExportingMetricReader,
} from '@opentelemetry/sdk-metrics';
import { InMemorySpanExporter, SimpleSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { withRedaction } from './with-redaction.js';

const HIDDEN = '[REDACTED]';
const resource = resourceFromAttributes({ 'process.command_args': ['node', '--token', 'hush'] });

test("another SDK's spans and logs are redacted, with their resource and by the options given", async () => {
  const spans = withRedaction(new InMemorySpanExporter(), { keys: ['nickname'] });
  const tracing = new TracerProvider({
    resource,
    spanProcessors: [new SimpleSpanProcessor({ exporter: spans })],
  });
  tracing
    .getTracer('shop')
    .startSpan('ada@shop.test', { attributes: { nickname: 'hush' } })
    .end();
  const logs = withRedaction(new InMemoryLogRecordExporter());
  const logging = new LoggerProvider({
    resource,
    processors: [new SimpleLogRecordProcessor({ exporter: logs })],
  });
  logging.getLogger('shop').emit({ body: 'token=hush', attributes: { pin: 4321 } });
  await Promise.all([tracing.forceFlush(), logging.forceFlush()]);

  expect(spans.getFinishedSpans()).toMatchObject([{ name: HIDDEN, attributes: { nickname: HIDDEN } }]);
  expect(logs.getFinishedLogRecords()).toMatchObject([
    { body: `token=${HIDDEN}`, attributes: { pin: HIDDEN } },
  ]);
  for (const item of [...spans.getFinishedSpans(), ...logs.getFinishedLogRecords()])
    expect(item.resource.attributes).toEqual({ 'process.command_args': ['node', '--token', HIDDEN] });
});

test('so are its metrics, pushed or scraped', async () => {
  const exporter = withRedaction(new InMemoryMetricExporter(1));
  const scraped = withRedaction(new PrometheusExporter({ preventServerStart: true }));
  const provider = new MeterProvider({
    resource,
    readers: [new PeriodicExportingMetricReader({ exporter }), scraped],
  });
  const logins = provider.getMeter('shop').createCounter('logins');
  for (const password of ['hush 1', 'hush 2']) logins.add(1, { password });

  const text = new PrometheusSerializer().serialize((await scraped.collect()).resourceMetrics);
  await provider.forceFlush();
  expect(text).toMatch(/logins_total\{password="\[REDACTED\]".*\} 2\n/);
  expect(text).not.toContain('hush');
  expect(exporter.getMetrics()[0]!.scopeMetrics[0]!.metrics[0]!.dataPoints).toMatchObject([
    { attributes: { password: HIDDEN }, value: 2 },
  ]);
  await provider.shutdown();
});

test.each([AggregationType.EXPLICIT_BUCKET_HISTOGRAM, AggregationType.EXPONENTIAL_HISTOGRAM])(
  'a merged histogram is the one that the SDK makes of the same values in one series (type %i)',
  async (type) => {
    const values = fc.array(fc.tuple(fc.nat(2), fc.oneof(fc.nat(20), fc.nat(1e9))), { minLength: 1 });
    const property = fc.asyncProperty(values, async (measurements) => {
      const reader = withRedaction(new PrometheusExporter({ preventServerStart: true }));
      const views = [{ instrumentName: '*', aggregation: { type } as never }];
      const waits = new MeterProvider({ readers: [reader], views }).getMeter('shop').createHistogram('waits');
      for (const [password, value] of measurements) {
        waits.record(value, { password });
        waits.record(value, {});
      }
      const { dataPoints } = (await reader.collect()).resourceMetrics.scopeMetrics[0]!.metrics[0]!;
      expect(dataPoints).toHaveLength(2);
      const [merged, whole] = dataPoints.map(({ value }: any) => ({
        ...value,
        positive: value.positive?.bucketCounts.flatMap((count: number, at: number) =>
          count ? [[value.positive.offset + at, count]] : [],
        ),
        negative: undefined,
      }));
      expect(merged).toEqual(whole);
    });
    await fc.assert(property, { seed: 4, numRuns: 100 });
  },
);

test('a processor is refused, with what to do', () => {
  const processor = new SimpleSpanProcessor({ exporter: new InMemorySpanExporter() });
  expect(() => withRedaction(processor as never)).toThrow('wrap the exporter');
});
