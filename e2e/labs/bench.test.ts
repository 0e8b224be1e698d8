import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { type } from '../support/terminal.js';

const bench = (...args: string[]) => type([process.execPath, 'bench/dist/main.js', ...args]).ended;

test('warms up, interleaves the rounds, and writes the three reports', async () => {
  const out = scratchFolder();
  const page = join(out, 'benchmarks.md');
  const sizes = ['--rounds', '2', '--requests', '2', '--connections', '2'];

  const { code, stdout, stderr } = await bench('waterfall', ...sizes, '--json', '--out', out, '--docs', page);

  expect(code, stderr).toBe(0);
  expect(stderr.match(/(?<=warming up |of 2, )\w+/g)).toEqual([
    'broken',
    'fixed',
    'broken',
    'fixed',
    'fixed',
    'broken',
  ]);
  const { labs, machine } = JSON.parse(stdout);
  const [{ id, broken, fixed, speedup }] = labs;
  expect(id).toBe('waterfall');
  expect(speedup).toBe(broken.p50 / fixed.p50);
  for (const side of [broken, fixed]) {
    const rounds = side.rounds.map(({ load }: any) => load.p50);
    expect(side).toMatchObject({
      errors: 0,
      requests: 2,
      connections: 2,
      p99: expect.any(Number),
      rps: expect.any(Number),
    });
    expect(side.spread.p50).toEqual({ min: Math.min(...rounds), max: Math.max(...rounds) });
  }
  expect(machine.node).toBe(process.versions.node);

  const written = (ending: string) =>
    readFileSync(
      join(
        out,
        readdirSync(out).find((name) => name.endsWith(ending))!,
      ),
      'utf8',
    );
  expect(JSON.parse(written('.json'))).toEqual(JSON.parse(stdout));
  expect(written('.html')).toContain('<figcaption>Rounds of partner calls</figcaption>');
  expect(written('.md')).toMatch(/\| Rounds of partner calls +\| +3 \| +2 \|/);
});

test.for([
  [['waterfal'], 'There is no benchmark "waterfal"'],
  [['--connections', '1001'], 'from 1 to 1000'],
  [['--requests', '1e3'], 'whole number'],
] as [string[], string][])('%j is refused', async ([args, message]) => {
  expect(await bench(...args, '--json')).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
