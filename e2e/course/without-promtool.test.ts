import { expect, inject, onTestFinished, test, vi } from 'vitest';
import { run } from '../../packages/cli/src/lab/command.js';
import { scratchFile } from '../labs/command.js';
import { scratchFolder } from '../support/scratch.js';

// All twenty take minutes, so `--all` finds two here.
vi.mock(import('@spanlab/labs'), async (original) => {
  const labs = await original();
  const loadCatalogue = async () =>
    (await labs.loadCatalogue()).filter(({ id }) => ['first-alert', 'waterfall'].includes(id));
  return { ...labs, loadCatalogue };
});

async function lab(args: string[], stack = inject('stack')) {
  vi.stubEnv('PATH', scratchFolder());
  vi.stubEnv('SPANLAB_CACHE_DIR', scratchFolder());
  vi.stubEnv('SPANLAB_PROMTOOL_BIN', '');
  const printed = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());
  const code = await run([...args, '--stack', scratchFile('stack.json', JSON.stringify(stack))]);
  return { code, stdout: printed.mock.calls.join('\n') };
}

test('--all runs the other labs and succeeds, and says which was not run and how to get promtool', async () => {
  const { code, stdout } = await lab(['--all']);
  expect(stdout).toMatch(
    /1 of 2 labs work as expected.\nfirst-alert was not run. promtool is not installed.*PATH/,
  );
  expect(code).toBe(0);
});

test('--all still fails for a lab that does not hold', async () => {
  const stack = inject('stack');
  const urls = { ...stack.urls, gateway: stack.urls.partners };
  const { code, stdout } = await lab(['--all', '--json'], { ...stack, urls });
  expect(JSON.parse(stdout).labs).toMatchObject([
    { id: 'first-alert', holds: false, notRun: true, error: expect.stringContaining('promtool') },
    { id: 'waterfall', holds: false },
  ]);
  expect(code).toBe(1);
});

test('asking for that lab by name fails', async () => {
  expect(await lab(['first-alert'])).toEqual({ code: 1, stdout: expect.stringContaining('not run') });
});
