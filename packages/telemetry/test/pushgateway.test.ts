import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { hostname } from 'node:os';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { App } from './support/app.js';
import { closedUrl } from './support/collector.js';

let url: string;
let gateway: ChildProcess | undefined;

beforeAll(async () => {
  const program = ['prometheus-pushgateway', 'pushgateway'].find(
    (name) => !spawnSync(name, ['--version']).error,
  );
  if (!program) {
    throw new Error(
      'These tests need a Prometheus Pushgateway on PATH. On Debian or Ubuntu: sudo apt-get install prometheus-pushgateway. Elsewhere: https://github.com/prometheus/pushgateway/releases',
    );
  }
  url = await closedUrl();
  // Debian's build keeps its metrics in a file unless told otherwise.
  gateway = spawn(program, [`--web.listen-address=${new URL(url).host}`, '--persistence.file='], {
    stdio: 'ignore',
  });
  await vi.waitFor(() => fetch(`${url}/-/ready`), { timeout: 100_000 });
});
afterAll(() => void gateway?.kill());

async function linesOf(job: string): Promise<string[]> {
  const page = await (await fetch(`${url}/metrics`)).text();
  return page
    .split('\n')
    .filter((line) => line.includes(`,job="${job}"`))
    .map((line) => line.replace(/,otel_scope_\w+="[^"]*"/g, ''));
}

const run = (job: string, code: string, env: Record<string, string> = {}) =>
  App.run({
    code: `import { counter, gauge, histogram } from '@spanlab/telemetry'; ${code}`,
    env: {
      OTEL_METRICS_EXPORTER: 'pushgateway',
      TELEMETRY_PUSHGATEWAY_URL: url,
      OTEL_SERVICE_NAME: job,
      ...env,
    },
  });
const group = (job: string) => `instance="${hostname()}",job="${job}"`;

test.concurrent.for(['', 'process.exit();'])(
  'a short job pushes under the names of a scrape %s',
  async (ending) => {
    const job = `import/${ending.length} é`;
    const app = await run(
      job,
      `counter('rows.imported', { unit: '{row}' }).add(3); gauge('rows.left').set(4);
      histogram('job.duration', { unit: 's' }).record(0.02); ${ending}`,
      { OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'delta' },
    );
    expect(await linesOf(job)).toEqual(
      expect.arrayContaining([
        `rows_imported_total{${group(job)}} 3`,
        `rows_left{${group(job)}} 4`,
        `job_duration_seconds_bucket{${group(job)},le="0.025"} 1`,
        expect.stringMatching(/^process_cpu_time_seconds_total/),
        expect.stringMatching(/^target_info.*service_version="1.2.3"/),
      ]),
    );
    expect([app.warnings, app.collector.metrics.size]).toEqual([[], 0]);
  },
);

test.concurrent('a run replaces the one before, and leaves other instances alone', async () => {
  await Promise.all([
    run('nightly', `counter('runs').add(5);`, { OTEL_RESOURCE_ATTRIBUTES: 'service.instance.id=shard-2' }),
    run('nightly', `counter('runs').add(1); counter('failures').add(1);`).then(() =>
      run('nightly', `counter('runs').add(2);`),
    ),
  ]);
  expect((await linesOf('nightly')).filter((line) => /^(runs|failures)_/.test(line)).toSorted()).toEqual(
    [`runs_total{${group('nightly')}} 2`, 'runs_total{instance="shard-2",job="nightly"} 5'].toSorted(),
  );
});

test.concurrent(
  'the URL alone adds the gateway and may set the key, and no label fails the push',
  async () => {
    const app = await run(
      'ignored',
      `import { metrics } from '@opentelemetry/api';
      const mails = metrics.getMeter('app').createCounter('mails');
      for (const labels of [{ job: 'a' }, { job: 'b' }, { zone: 'us' }, { code: 200 }, { code: '200' }, {}, { code: '' },
        { 'a.b': 1, a_b: 2, '2fa': true, __name__: 'x' }, { text: 'say "hi"\\\\\\n' }]) mails.add(1, labels);
      histogram('sizes').record(1, { le: 'x' });`,
      { OTEL_METRICS_EXPORTER: '', TELEMETRY_PUSHGATEWAY_URL: `${url}/metrics/job/mailer/zone/eu` },
    );
    expect(app.warnings).toEqual([]);
    const lines = (await linesOf('mailer')).filter((line) => line.startsWith('mails_total'));
    expect(
      lines
        .map((line) =>
          line.replace(/^mails_total|,?(instance=""|job="mailer"|zone="eu")/g, '').replace('{,', '{'),
        )
        .toSorted(),
    ).toEqual([
      '{_name_="x",a_b="1;2",key_2fa="true"} 1',
      '{code="200"} 2',
      '{exported_job="a"} 1',
      '{exported_job="b"} 1',
      '{exported_zone="us"} 1',
      '{text="say \\"hi\\"\\\\\\n"} 1',
      '{} 2',
    ]);
    expect(app.collector.points('sizes')).toHaveLength(1);
  },
);

test.concurrent('cluster workers do not replace each other’s metrics', async () => {
  await run(
    'farm',
    `import cluster from 'node:cluster';
      counter('tasks').add(cluster.worker?.id ?? 9);
      if (cluster.isPrimary) cluster.fork();
      else cluster.worker.disconnect();`,
  );
  expect((await linesOf('farm')).filter((line) => line.startsWith('tasks_total')).toSorted()).toEqual([
    `tasks_total{cluster_worker="1",${group('farm')}} 1`,
    `tasks_total{${group('farm')}} 9`,
  ]);
});
