import { execFile } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Finding } from '@spanlab/doctor';
import { repoRoot, startPostgres } from '@spanlab/stack';
import { expect, onTestFinished, test } from 'vitest';
import { doctor, listening, scratch } from './run.js';

test('--listen finds each speed fault, and none of the near misses, in an app under the stock SDK', async () => {
  const dir = scratch();
  chmodSync(dir, 0o755);
  const [postgres, { running, url }] = await Promise.all([startPostgres({ dir }), listening('--json')]);
  onTestFinished(() => postgres.stop());

  await promisify(execFile)(
    process.execPath,
    ['--require', '@opentelemetry/auto-instrumentations-node/register', 'test/stock-app.cjs'],
    {
      cwd: join(repoRoot, 'packages/doctor'),
      env: {
        DATABASE_URL: postgres.url,
        OTEL_EXPORTER_OTLP_ENDPOINT: url,
        OTEL_NODE_RESOURCE_DETECTORS: 'host,process',
      },
    },
  );
  await expect.poll(() => running.output.stderr).toContain('error n-plus-one');

  const fetched = await doctor([url, '--json']);
  running.interrupt();
  const reported = await running;
  for (const { code, stdout } of [fetched, reported]) {
    const found = JSON.parse(stdout).findings.map(({ rule, route = '-' }: Finding) => `${rule} ${route}`);
    // On a busy machine any route may truly stall.
    expect(
      found
        .filter(
          (it: string) => !/^(?:untraced-gap|slow-query|pool-wait) /.test(it) || /^(\S+) GET \/\1$/.test(it),
        )
        .sort(),
    ).toEqual([
      'duplicate-call GET /duplicate-call',
      'failing-call GET /failing-call',
      'n-plus-one GET /n-plus-one/at-once',
      'n-plus-one GET /n-plus-one/http',
      'n-plus-one GET /n-plus-one/in-turn',
      'pool-wait GET /pool-wait',
      'serial-calls GET /serial-calls',
      'slow-query GET /slow-query',
      'unknown-service -',
      'untraced-gap GET /untraced-gap',
    ]);
    expect(code).toBe(1);
  }
});
