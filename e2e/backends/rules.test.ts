import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repoRoot, runChild } from '@spanlab/stack';
import { findProgram } from '@spanlab/stack/backends';
import { expect, test } from 'vitest';
import { readFolder, rules } from './prometheus.ts';

const cwd = join(repoRoot, 'infra/prometheus');
const promtool = async (...args: string[]) =>
  runChild({ name: 'promtool', command: await findProgram('promtool'), args, cwd });

test('promtool accepts the settings and the rules', async () => {
  expect(await promtool('check', 'config', '--lint-fatal', 'prometheus.yml')).toContain('2 rule files found');
});

test.each(readdirSync(join(cwd, 'tests')))('promtool passes %s', async (file) => {
  expect(await promtool('test', 'rules', `tests/${file}`)).toContain('SUCCESS');
});

const cases = readFolder('prometheus/tests').flatMap(({ tests }) =>
  tests.flatMap((group: any) => group.alert_rule_test),
);

test.each(rules.filter((rule) => rule.alert))(
  '$alert has a runbook, a case that fires and one that stays quiet',
  (rule) => {
    expect(rule.annotations!.runbook).toBe(`docs/runbooks.md#${rule.alert!.toLowerCase()}`);
    expect(readFileSync(join(repoRoot, 'docs/runbooks.md'), 'utf8')).toContain(`\n## ${rule.alert}\n`);
    const fires = cases
      .filter(({ alertname }) => alertname === rule.alert)
      .map(({ exp_alerts }) => exp_alerts.length > 0);
    expect(new Set(fires)).toEqual(new Set([true, false]));
  },
);
