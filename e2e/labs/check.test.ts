import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lab, scratchFile } from './command.js';

const read = (path: string) => readFileSync(`${path}.ts`, 'utf8');
const LEADERBOARD = read('labs/n-plus-one/broken');
const QUOTES = read('labs/waterfall/broken');

function edit(source: string, from: string, to: string) {
  expect(source).toContain(from);
  return source.replace(from, to);
}

const withUntraced = (source: string) => `import { untraced } from '@spanlab/telemetry';\n${source}`;

async function check(id: string, source?: string) {
  const file = source === undefined ? [] : ['--file', scratchFile('edit.ts', source)];
  const { code, stdout, stderr } = await lab(id, '--check', '--json', ...file);
  expect(stdout, stderr).not.toBe('');
  const { passes, verdicts, problem, output } = JSON.parse(stdout);
  expect(code).toBe(passes ? 0 : 1);
  return { passes, problem, output, unmet: verdicts.flatMap(({ says, met }: any) => (met ? [] : says)) };
}

test("a fix that is not ours passes, with the first release's imports", async () => {
  expect(await check('n-plus-one', "export { ranking } from './ranking.batched.js';")).toEqual({
    passes: true,
    unmet: [],
  });
});

test("a fix of a job's hand-over passes, on a queue of its own", async () => {
  expect(await check('lost-context', read('apps/orders/src/delivery/carry-context'))).toEqual({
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
  const { passes, unmet } = await check('n-plus-one', withUntraced(hidden));
  expect(passes).toBe(false);
  expect(unmet[0]).toBe('Every call that it makes is in the trace');
});

test('a quick answer with other data fails', async () => {
  const { passes, unmet } = await check('waterfall', edit(QUOTES, 'FEES.map(', 'FEES.slice(0, 0).map('));
  expect(passes).toBe(false);
  expect(unmet[0]).toBe('The user gets the same answer');
});

test("an edit that does not build fails with the compiler's words", async () => {
  expect(await check('waterfall', edit(QUOTES, 'vendors.market()', 'vendors.bazaar()'))).toEqual({
    passes: false,
    unmet: ['It builds'],
    problem: expect.stringMatching(/edit\.ts\(4,\d+\).*bazaar/),
  });
});

const asText = async (id: string, source: string) => {
  const { code, stdout } = await lab(id, '--check', '--file', scratchFile('mine.ts', source));
  expect(code).toBe(1);
  return stdout;
};

test("an exception is shown with the attendee's line, beside what they printed", async () => {
  const slip =
    "  console.log('region is', region);\n  (undefined as never as string[]).slice(1);\n  const quotes";
  const text = await asText('waterfall', edit(QUOTES, '  const quotes', slip));
  expect(text).toMatch(/✗ No request fails\n +expected +Failed requests: 0.*\n +actual +Failed requests: 5/);
  expect(text).toMatch(
    /TypeError: Cannot read properties of undefined.*\n.*mine\.ts:7:\d+\n +7 \| \(undefined as never/,
  );
  expect(text).toMatch(/Your code printed:\n +region is us \(5 times\)\n\n/);
});

test('the same inside Next', async () => {
  const slip = "  console.error('item', visit.itemId);\n  JSON.parse('{');\n  const product";
  const text = await asText('slow-ttfb', edit(read('labs/slow-ttfb/broken'), '  const product', slip));
  expect(text).toMatch(/SyntaxError: .*JSON.*\n.*mine\.ts:15:\d+\n +15 \| JSON\.parse/);
  expect(text).toMatch(/Your code printed:\n +item 3/);
});

test('an endless loop gets a verdict that names its line', async () => {
  const text = await asText(
    'waterfall',
    edit(QUOTES, '  const quotes', '  while (region) {}\n  const quotes'),
  );
  expect(text).toMatch(/✗ It finishes\n[^]*mine\.ts:6:\d+\n +6 \| while \(region\)/);
});

test('so does a wait that never ends', async () => {
  const text = await asText(
    'waterfall',
    edit(QUOTES, '  const quotes', '  while (region) await new Promise(setImmediate);\n  const quotes'),
  );
  expect(text).toMatch(/✗ It finishes\n[^]*GET \/quotes had no answer/);
});

test('a set-up that throws as it starts is shown with its line', async () => {
  const text = await asText(
    'sampling',
    `${read('labs/sampling/broken')}throw new RangeError('Too early');\n`,
  );
  expect(text).toMatch(/RangeError: Too early\n.*mine\.ts:11:/);
});
