// Plays stories to a rule file with `promtool test rules`, and reads off the minutes in which it pages.
import { copyFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { installedProgram, type LabContext, Unmet } from '@spanlab/labs/kit';
import { spawnChild } from '@spanlab/stack/processes';
import { MINUTES, ratesAt, type Story } from './stories.js';

const METRIC = 'http_server_request_duration_seconds_count';
const SCRAPES_A_MINUTE = 4;
const DEADLINE_MS = 30_000;

function seriesOf(story: Story): { series: string; values: string }[] {
  const { usual, trouble, restartsAt, replicas = 1 } = story;
  const processes = [...Array.from({ length: replicas }, () => 'gateway'), 'partners'];
  return processes.flatMap((service, instance) =>
    Object.keys({ ...usual, ...trouble?.rates }).map((status) => {
      const share = service === 'gateway' ? replicas : 1;
      let total = 0;
      const values = Array.from({ length: MINUTES * SCRAPES_A_MINUTE }, (_, scrape) => {
        if (instance === 0 && scrape / SCRAPES_A_MINUTE === restartsAt) total = 0;
        const rate = ratesAt(story, service, Math.floor(scrape / SCRAPES_A_MINUTE))[status] ?? 0;
        return Math.floor((total += rate / share / SCRAPES_A_MINUTE));
      });
      const labels = `service="${service}", instance="${instance}", http_response_status_code="${status}"`;
      return { series: `${METRIC}{${labels}}`, values: `0 ${values.join(' ')}` };
    }),
  );
}

/**
 * promtool only says which tests fail. So each minute is a test that nothing pages, and its expression has a
 * matcher that changes nothing but names that minute. The alert may then have any name.
 */
function testsOf(story: Story, index: number): object {
  return {
    interval: `${60 / SCRAPES_A_MINUTE}s`,
    input_series: seriesOf(story),
    promql_expr_test: Array.from({ length: MINUTES }, (_, minute) => ({
      expr: `count(ALERTS{alertstate="firing", severity="page", at!="story${index}minute${minute}"})`,
      eval_time: `${minute + 1}m`,
      exp_samples: [],
    })),
  };
}

/** For each story and each minute: whether this side's rules page at its end. */
export async function pagesIn(context: LabContext, stories: Story[]): Promise<boolean[][]> {
  const cwd = await mkdtemp(path.join(tmpdir(), 'spanlab-rules-'));
  context.defer(() => rm(cwd, { recursive: true, force: true }));
  const command = await installedProgram('promtool');
  await copyFile(context.sideFile, path.join(cwd, 'rules.yml'));
  const tests = { rule_files: ['rules.yml'], evaluation_interval: '30s', tests: stories.map(testsOf) };
  await writeFile(path.join(cwd, 'tests.yml'), JSON.stringify(tests));

  async function promtool(...args: string[]): Promise<{ isOk: boolean; output: string }> {
    const child = spawnChild({ name: 'promtool', command, args, cwd, stopSignal: 'SIGKILL' });
    const signal = AbortSignal.any([context.signal, AbortSignal.timeout(DEADLINE_MS)]);
    const stop = (): void => child.signal('SIGKILL');
    signal.addEventListener('abort', stop);
    const { code } = await child.exited.finally(() => signal.removeEventListener('abort', stop));
    context.signal.throwIfAborted();
    return {
      isOk: code === 0,
      output: signal.aborted ? `No result after ${DEADLINE_MS / 1000} s` : child.output(),
    };
  }
  const refusal = (output: string): Unmet => {
    const lines = output
      .split('\n')
      .filter((line) => !/^\s*(Checking|Processing|Unit Testing|FAILED:|$)/.test(line));
    const actual = [...new Set(lines)]
      .slice(0, 6)
      .map((line) => line.trim().replaceAll('rules.yml', 'broken.yml').slice(0, 400));
    return new Unmet({
      says: 'promtool can run the rules',
      met: false,
      expected: 'a valid rule file',
      actual: actual.join('\n'),
    });
  };

  const checked = await promtool('check', 'rules', 'rules.yml');
  if (!checked.isOk) throw refusal(checked.output);
  const { isOk, output } = await promtool('test', 'rules', 'tests.yml');
  const paging = new Set(output.match(/story\d+minute\d+/g));
  if (!isOk && (paging.size === 0 || /\berr: /.test(output)))
    throw refusal(output.replace(/^.*(story\d+minute|exp:|got:).*$/gm, ''));
  return stories.map((_, index) =>
    Array.from({ length: MINUTES }, (_, minute) => paging.has(`story${index}minute${minute}`)),
  );
}
