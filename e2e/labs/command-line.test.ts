import { expect, inject, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { descendantsOf, survivorsOf } from '../support/terminal.js';
import { lab, scratchFile, spanlabLab } from './command.js';

test('with no id it lists the labs', async () => {
  const { code, stdout } = await spanlabLab([]).ended;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Latency\n {2}n-plus-one +The slow leaderboard/);
  expect(JSON.parse((await spanlabLab(['--json']).ended).stdout).labs).toHaveLength(12);
});

test.for([
  [['n+1'], 'There is no lab "n+1". The labs are n-plus-one, waterfall'],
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

test('with no stack running it starts its own, prints the evidence, and leaves nothing behind', async () => {
  const command = spanlabLab(['waterfall'], { SPANLAB_DIR: scratchFolder() });
  await command.prints('Running the broken side');
  const started = descendantsOf(command.pid);

  const { code, stdout } = await command.ended;

  expect(code).toBe(0);
  expect(stdout).toMatch(/Rounds of partner calls +3 +2\n[^]*serial-calls in gateway[^]*The lab holds/);
  expect(started).not.toEqual([]);
  await expect.poll(() => survivorsOf(started)).toEqual([]);
});
