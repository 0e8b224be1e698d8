import { expect, test } from 'vitest';
import { App } from './support/app.js';
import { startReceiver } from './support/receiver.js';
import { itemsIn } from './support/strict-otlp.js';

const WORK = `import { logs, metrics, trace } from '@opentelemetry/api';
  const attributes = { a: 'abcdef', b: 2, c: 3 };
  const context = { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags: 1 };
  trace.getTracer('app').startSpan('work', { attributes, links: [{ context, attributes }] }).addEvent('step', attributes).end();
  logs.getLogger('app').emit({ body: 'said', attributes });
  metrics.getMeter('app').createCounter('done').add(1);`;

const FOR_EACH_SIGNAL = ['PROTOCOL', 'COMPRESSION', 'INSECURE', 'TIMEOUT'].flatMap((name) =>
  ['TRACES', 'METRICS', 'LOGS'].map((signal) => `OTEL_EXPORTER_OTLP_${signal}_${name}`),
);
/** Every variable that takes a choice, a boolean or a number, and is read whatever the others say. */
const TYPED = [
  ...FOR_EACH_SIGNAL,
  ...`SDK_DISABLED LOG_LEVEL PROPAGATORS TRACES_SAMPLER TRACES_EXPORTER METRICS_EXPORTER LOGS_EXPORTER METRICS_EXEMPLAR_FILTER
    EXPORTER_OTLP_COMPRESSION EXPORTER_OTLP_TIMEOUT EXPORTER_OTLP_INSECURE EXPORTER_OTLP_HEADERS RESOURCE_ATTRIBUTES
    EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION
    BSP_SCHEDULE_DELAY BSP_EXPORT_TIMEOUT BSP_MAX_QUEUE_SIZE BSP_MAX_EXPORT_BATCH_SIZE METRIC_EXPORT_INTERVAL METRIC_EXPORT_TIMEOUT
    BLRP_SCHEDULE_DELAY BLRP_EXPORT_TIMEOUT BLRP_MAX_QUEUE_SIZE BLRP_MAX_EXPORT_BATCH_SIZE
    ATTRIBUTE_COUNT_LIMIT ATTRIBUTE_VALUE_LENGTH_LIMIT SPAN_ATTRIBUTE_COUNT_LIMIT SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT
    SPAN_EVENT_COUNT_LIMIT SPAN_LINK_COUNT_LIMIT EVENT_ATTRIBUTE_COUNT_LIMIT LINK_ATTRIBUTE_COUNT_LIMIT
    LOGRECORD_ATTRIBUTE_COUNT_LIMIT LOGRECORD_ATTRIBUTE_VALUE_LENGTH_LIMIT CONFIG_FILE`
    .split(/\s+/)
    .map((name) => `OTEL_${name}`),
];

async function runWithAll(value: string, more: string[] = []) {
  const receiver = await startReceiver('grpc');
  const env = Object.fromEntries([...TYPED, ...more].map((name) => [name, value]));
  const app = await App.run({ code: WORK, env: { ...receiver.env, ...env } });
  expect(itemsIn(receiver.calls)).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'work', attributes: { a: 'abcdef', b: 2n, c: 3n } }),
      expect.objectContaining({
        body: 'said',
        resource: expect.objectContaining({ 'service.name': 'shop' }),
      }),
      expect.objectContaining({ name: 'done' }),
    ]),
  );
  return app;
}

test.concurrent('an empty variable is an unset one', async () => {
  const texts = [
    'SERVICE_NAME',
    'NODE_ENABLED_INSTRUMENTATIONS',
    'EXPORTER_OTLP_TRACES_ENDPOINT',
    'EXPORTER_OTLP_CERTIFICATE',
  ];
  expect(
    (
      await runWithAll(
        ' ',
        texts.map((name) => `OTEL_${name}`),
      )
    ).warnings,
  ).toEqual([]);
});

test.concurrent('an unknown value is named once, and leaves the default', async () => {
  const { warnings, stdout } = await runWithAll('nonsense');
  expect(warnings.map((line) => /OTEL_\w+/.exec(line)?.[0]).toSorted()).toEqual(TYPED.toSorted());
  expect(stdout).toBe('');
});

test.concurrent('any letter case works, a signal’s own variable wins, and every limit applies', async () => {
  const [grpc, http] = await Promise.all([startReceiver('grpc'), startReceiver('http/json')]);
  const app = await App.run({
    code: WORK,
    env: {
      ...{ OTEL_SDK_DISABLED: 'FALSE', OTEL_LOG_LEVEL: 'Error', OTEL_TRACES_SAMPLER: 'Always_On' },
      ...{ OTEL_TRACES_EXPORTER: 'OTLP, otlp', OTEL_METRICS_EXPORTER: 'Otlp', OTEL_LOGS_EXPORTER: 'OTLP' },
      OTEL_EXPORTER_OTLP_ENDPOINT: `${http.url.toUpperCase()}/otel/?tenant=7`,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'HTTP/JSON',
      OTEL_EXPORTER_OTLP_COMPRESSION: 'GZIP',
      OTEL_EXPORTER_OTLP_HEADERS: 'X-Key=all, authorization=Basic%20YQ==,cookie=a=1;b=50%',
      OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: 'GRPC',
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: new URL(grpc.url).host,
      OTEL_EXPORTER_OTLP_TRACES_INSECURE: 'True',
      OTEL_EXPORTER_OTLP_LOGS_HEADERS: 'x-key=logs',
      OTEL_EXPORTER_OTLP_LOGS_COMPRESSION: 'None',
      OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'Delta',
      ...{ OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: '3', OTEL_ATTRIBUTE_COUNT_LIMIT: '2' },
      ...{
        OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT: '1',
        OTEL_LINK_ATTRIBUTE_COUNT_LIMIT: '3',
        OTEL_LOGRECORD_ATTRIBUTE_COUNT_LIMIT: '1',
      },
    },
  });
  expect(app.stderr).toBe('');
  const [span, ...doubles] = itemsIn(grpc.calls);
  expect([span.attributes, span.events[0].attributes, span.links[0].attributes, doubles]).toEqual([
    { a: 'abc', b: 2n },
    { a: 'abc' },
    { a: 'abc', b: 2n, c: 3n },
    [],
  ]);
  expect(grpc.calls[0]!.headers).toMatchObject({ 'grpc-encoding': 'gzip', 'x-key': 'all' });
  expect(itemsIn(http.of('logs'))[0].attributes).toEqual({ a: 'abc' });
  expect(http.of('logs')[0]).toMatchObject({
    path: '/otel/v1/logs?tenant=7',
    headers: {
      'x-key': 'logs',
      authorization: 'Basic YQ==',
      cookie: 'a=1;b=50%',
      'content-type': 'application/json',
    },
  });
  expect([http.of('logs'), http.of('metrics')].map(([call]) => call!.headers['content-encoding'])).toEqual([
    undefined,
    'gzip',
  ]);
  expect(itemsIn(http.of('metrics')).find(({ name }) => name === 'done').sum.aggregationTemporality).toBe(1);
});

test.concurrent('and switches things off in any case too', async () => {
  const env = {
    OTEL_TRACES_SAMPLER: 'ALWAYS_OFF',
    OTEL_METRICS_EXPORTER: 'NONE',
    OTEL_LOGS_EXPORTER: 'None',
  };
  const app = await App.run({ code: WORK, env });
  expect([app.collector.received, app.warnings]).toEqual([[], []]);
});
