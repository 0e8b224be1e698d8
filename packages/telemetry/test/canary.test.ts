import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { App, fixture, project } from './support/app.js';
import { closedUrl, listen } from './support/collector.js';

const THREAD = `import { workerData } from 'node:worker_threads';
  import { metrics } from '@opentelemetry/api';
  import { flushTelemetry, logger, withSpan } from '@spanlab/telemetry';
  withSpan(workerData.name, { attributes: workerData.fields }, () => logger.info(workerData.message));
  metrics.getMeter('thread').createCounter('in.thread').add(1, workerData.labels);
  await flushTelemetry();`;

/** Runs test/apps/canary.ts with every way out switched on, and returns the bytes that took each. */
async function plant(env: Record<string, string>) {
  const sent: Record<string, string> = {};
  const url = await listen(
    createServer(async (request, response) => {
      const body = await buffer(request);
      const way = request.url!.split('/')[1]!;
      const isZipped = request.headers['content-encoding'] === 'gzip';
      sent[way] = `${sent[way] ?? ''}${request.url}${isZipped ? gunzipSync(body) : body}`;
      response.end('{}');
    }),
  );
  const prometheus = new URL(await closedUrl());
  const cwd = project({ 'main.js': fixture('canary.ts'), 'thread.js': THREAD });
  const app = await App.start({
    cwd,
    env: {
      OTEL_TRACES_EXPORTER: 'otlp,zipkin,console',
      OTEL_METRICS_EXPORTER: 'otlp,prometheus,pushgateway,console',
      OTEL_LOGS_EXPORTER: 'otlp,console',
      OTEL_EXPORTER_ZIPKIN_ENDPOINT: `${url}/zipkin`,
      OTEL_EXPORTER_PROMETHEUS_HOST: prometheus.hostname,
      OTEL_EXPORTER_PROMETHEUS_PORT: prometheus.port,
      TELEMETRY_PUSHGATEWAY_URL: `${url}/pushgateway`,
      OTEL_RESOURCE_ATTRIBUTES: 'db.password=CANARYresourceX',
      SENTRY_DSN: `${url.replace('//', '//key@')}/sentry/1`,
      ...env,
    },
  });
  const early = app.ended.then(() => Promise.reject(new Error(app.stderr)));
  const [, report] = await Promise.race([app.printed(/report (\w+) end/), early]);
  const scraped = await (await fetch(new URL('/metrics', prometheus))).text();
  app.child.stdin!.end('exit');
  expect(await app.ended).toBe(0);

  const { planted, uncovered } = JSON.parse(Buffer.from(report!, 'hex').toString());
  const files = readdirSync(join(cwd, 'logs')).map((name) => readFileSync(join(cwd, 'logs', name), 'utf8'));
  const ways = {
    ...sent,
    otlp: app.collector.bytes,
    prometheus: scraped,
    stdout: app.stdout,
    files: files.join(),
  };
  return { planted: [...planted, 'CANARYresourceX'] as string[], uncovered, ways, stderr: app.stderr };
}

const canariesIn = (bytes: string) => [...new Set(bytes.match(/CANARY\w+?X/g))];
const WAYS = ['files', 'otlp', 'prometheus', 'pushgateway', 'sentry', 'stdout', 'zipkin'];

test('a secret planted through any public function is in no byte that leaves', async () => {
  const { uncovered, ways, stderr } = await plant({ OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf' });
  expect(uncovered, 'Add these to test/apps/canary.ts').toEqual([]);
  expect(Object.keys(ways).sort()).toEqual(WAYS);
  for (const [way, bytes] of Object.entries(ways)) {
    expect.soft(canariesIn(bytes), way).toEqual([]);
    expect.soft(bytes.includes('REDACTED'), way).toBe(true);
  }
  expect(canariesIn(stderr)).toEqual([]);
  expect(ways.otlp).toContain('kept=1');
});

test('without redaction every one of them leaves, so the test above can fail', async () => {
  const { planted, ways } = await plant({ TELEMETRY_REDACTION: 'false' });
  const found = new Set(canariesIn(Object.values(ways).join()));
  expect(planted.filter((canary) => !found.has(canary))).toEqual([]);
  expect(
    Object.entries(ways)
      .flatMap(([way, bytes]) => (bytes.includes('CANARY') ? way : []))
      .sort(),
  ).toEqual(WAYS);
});
