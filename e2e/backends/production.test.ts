import { join } from 'node:path';
import { repoRoot, runChild } from '@spanlab/stack';
import { findProgram } from '@spanlab/stack/backends';
import { startTiers } from '@spanlab/stack/production';
import { expect, test } from 'vitest';

async function validate(...files: string[]) {
  return runChild({
    name: 'jaeger validate',
    command: await findProgram('jaeger'),
    args: ['validate', ...files.map((file) => `--config=${file}`)],
    cwd: join(repoRoot, 'infra'),
    env: { OPENSEARCH_URL: 'http://127.0.0.1:9200', JAEGER_DECISION_WAIT: '20s' },
  });
}

test("Jaeger accepts the sampler tier's settings, though not with a misspelt key", async () => {
  await validate('production/sampler.yaml', 'jaeger/sampling-tail.yaml');
  await expect(
    validate('production/sampler.yaml', 'yaml:exporters::prometheus::endpiont: x'),
  ).rejects.toThrow('endpiont');
});

test.runIf(process.platform === 'linux').each([
  [{ SPANLAB_OPENSEARCH_HOME: '', PATH: '' }, 'OpenSearch is not on PATH'],
  [{ SPANLAB_OPENSEARCH_HOME: repoRoot }, 'has no bin/opensearch'],
])('without OpenSearch, the tiers say how to get it (%#)', async (env, problem) => {
  await expect(startTiers({ decisionWaitSeconds: 1, env })).rejects.toThrow(
    new RegExp(`${problem}.*micromamba create`),
  );
});
