import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lab, scratchFile } from './command.js';

const read = (path: string) => readFileSync(`apps/${path}.ts`, 'utf8');
const LEADERBOARD = read('leaderboard/src/ranking/ranking.broken');
const QUOTES = read('gateway/src/quotes/quotes.broken');

function edit(source: string, from: string, to: string) {
  expect(source).toContain(from);
  return source.replace(from, to);
}

const withUntraced = (source: string) => `import { untraced } from '@spanlab/telemetry';\n${source}`;

async function check(id: string, source?: string) {
  const file = source === undefined ? [] : ['--file', scratchFile('edit.ts', source)];
  const { code, stdout, stderr } = await lab(id, '--check', '--json', ...file);
  expect(stdout, stderr).not.toBe('');
  const { passes, verdicts, problem } = JSON.parse(stdout);
  expect(code).toBe(passes ? 0 : 1);
  return { passes, problem, unmet: verdicts.flatMap(({ says, met }: any) => (met ? [] : says)) };
}

test('a fix that is not ours passes', async () => {
  expect(await check('n-plus-one', read('leaderboard/src/ranking/ranking.batched'))).toEqual({
    passes: true,
    unmet: [],
  });
});

test("a fix of a job's hand-over passes, on a queue of its own", async () => {
  expect(await check('lost-context', read('orders/src/delivery/handoff.fixed'))).toEqual({
    passes: true,
    unmet: [],
  });
});

test('the unedited file fails', async () => {
  expect(await check('waterfall')).toEqual({
    passes: false,
    unmet: ['It makes them in at most two rounds', 'The doctor finds no serial-calls'],
  });
});

test('hiding the repeated queries from the trace fails', async () => {
  let hidden = edit(LEADERBOARD, 'findPlayer(world, _id)', 'untraced(() => findPlayer(world, _id))');
  hidden = edit(hidden, 'findItemsOf(world, _id)', 'untraced(() => findItemsOf(world, _id))');
  expect(await check('n-plus-one', withUntraced(hidden))).toEqual({
    passes: false,
    unmet: ['Every call that it makes is in the trace'],
  });
});

test('a quick answer with other data fails', async () => {
  expect(await check('waterfall', edit(QUOTES, 'FEES.map(', 'FEES.slice(0, 0).map('))).toEqual({
    passes: false,
    unmet: ['The user gets the same answer'],
  });
});

test("an edit that does not build fails with the compiler's words", async () => {
  expect(await check('waterfall', edit(QUOTES, 'vendors.market()', 'vendors.bazaar()'))).toEqual({
    passes: false,
    unmet: ['It builds'],
    problem: expect.stringMatching(/quotes\.broken\.ts.*bazaar/),
  });
});
