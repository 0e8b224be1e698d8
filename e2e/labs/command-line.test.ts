import { expect, inject, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { descendantsOf, survivorsOf } from '../support/terminal.js';
import { lab, scratchFile, spanlabLab } from './command.js';

test('with no id it lists the labs', async () => {
  const { code, stdout } = await spanlabLab([]).ended;
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /^Writing telemetry\n {2}first-span [^]*\nLatency\n {2}n-plus-one +The slow leaderboard/,
  );
  expect(JSON.parse((await spanlabLab(['--json']).ended).stdout).labs).toHaveLength(20);
});

test.for([
  [['n+1'], 'There is no lab "n+1". The labs are first-span, first-metric'],
  [['waterfall', '--all'], 'not both'],
  [['--check'], '--check grades one lab'],
  [['waterfall', '--check', '--restore'], 'cannot be used with'],
  [['waterfall', '--check', '--file', 'absent.ts'], 'There is no file to check'],
  [['--restore'], '--restore needs lab ids'],
] as [string[], string][])('%j is refused', async ([args, message]) => {
  expect(await lab(...args, '--json')).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a lab that cannot run does not hold, and says why', async () => {
  const stack = scratchFile(
    'stack.json',
    JSON.stringify({
      ...inject('stack'),
      urls: { ...inject('stack').urls, gateway: inject('stack').urls.partners },
    }),
  );
  const { code, stdout } = await spanlabLab(['n-plus-one', '--json', '--stack', stack]).ended;
  expect(code).toBe(1);
  expect(JSON.parse(stdout).labs).toEqual([
    { id: 'n-plus-one', holds: false, error: expect.stringContaining('404') },
  ]);
});

test('without promtool, its lab is not run, and the command says how to get it', async () => {
  const stack = scratchFile('stack.json', JSON.stringify(inject('stack')));
  const env = { PATH: scratchFolder(), SPANLAB_CACHE_DIR: scratchFolder(), SPANLAB_PROMTOOL_BIN: '' };
  const run = await spanlabLab(['first-alert', 'waterfall', '--stack', stack], env).ended;
  expect(run.stdout).toMatch(
    /first-alert .* not run\n[^]*1 of 2 labs work as expected.\nfirst-alert was not run. promtool is not installed.*PATH/,
  );
  expect(await spanlabLab(['first-alert', '--check', '--stack', stack], env).ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('promtool is not installed'),
  });
});

test('with no stack running it starts its own, prints the evidence, and leaves nothing behind', async () => {
  const command = spanlabLab(['waterfall'], { SPANLAB_DIR: scratchFolder() });
  await command.prints('Running the broken version');
  const started = descendantsOf(command.pid);

  const { code, stdout } = await command.ended;

  expect(code).toBe(0);
  expect(stdout).toMatch(/Rounds of partner calls +3 +2\n[^]*serial-calls in gateway[^]*The bug reproduces/);
  expect(started).not.toEqual([]);
  await expect.poll(() => survivorsOf(started)).toEqual([]);
});
