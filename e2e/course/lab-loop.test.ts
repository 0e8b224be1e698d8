import { copyFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { expectAccessible, open, test } from '../browser/browser.ts';
import { copyCheckout } from '../support/checkout.js';
import { scratchFolder } from '../support/scratch.js';
import { privateSettings, type } from '../support/terminal.js';

const timeout = 240_000;

const LABS = [
  {
    id: 'waterfall',
    evidence: /GET \/market/,
    wrongCause: /One partner is much slower/,
    rightCause: /A group of calls waits/,
    wrongEdit: 'wrong.fixed-region.ts',
    rightEdit: 'right.start-then-await.ts',
  },
  {
    id: 'pii-leak',
    evidence: /leaks/,
    wrongCause: /The export is not encrypted/,
    rightCause: /nothing redacts them/,
    wrongEdit: 'wrong.spans-only.ts',
    rightEdit: 'right.by-field.ts',
  },
  {
    id: 'first-alert',
    evidence: /as tested by promtool[^]*Wrong: /,
    wrongCause: /Its window of five minutes/,
    rightCause: /It looks only at the status 500/,
    wrongEdit: 'wrong.ratio-alone.yml',
    rightEdit: 'right.recorded-rates.yml',
  },
];

/** As many editors do it: the new text takes the old file's place. */
function save(file: string, text: string) {
  writeFileSync(`${file}.new`, text);
  renameSync(`${file}.new`, file);
}

async function play(page: Page, web: string, cwd: string, lab: (typeof LABS)[number]) {
  const file = join(cwd, 'labs', lab.id, `broken${extname(lab.rightEdit)}`);
  const attempt = (name: string) => readFileSync(join(cwd, 'labs', lab.id, 'attempts', name), 'utf8');
  const stage = (name: string) => page.getByRole('region', { name, exact: true });
  const press = (name: string | RegExp) => page.getByRole('button', { name }).click();

  await open(page, `${web}/labs/${lab.id}`);
  await press('Run the lab');
  const broken = stage('Look').getByRole('group', { name: 'Broken: evidence' });
  expect(await broken.innerText({ timeout })).toMatch(lab.evidence);

  await press(lab.wrongCause);
  await stage('Diagnose').getByText('Not this.').waitFor();
  await press(lab.rightCause);
  await stage('Diagnose').getByText('Right.').waitFor();

  save(file, attempt(lab.wrongEdit));
  await press('Check my fix');
  await stage('Prove').getByText('Not fixed yet.').waitFor({ timeout });
  const [, brokenPromise] = /^(?:\/\/|#) Fails: (.*)/.exec(attempt(lab.wrongEdit))!;
  expect(await stage('Prove').innerText()).toContain(`Not met: ${brokenPromise}`);
  expect(await stage('The answer').count()).toBe(0);
  await expectAccessible(page);

  save(file, attempt(lab.rightEdit));
  await press('Check my fix');
  await stage('Prove').getByText('Your fix passes.').waitFor({ timeout });
  for (const name of ['Broken: evidence', 'Yours: evidence'])
    await stage('Prove').getByRole('group', { name }).waitFor();
  await stage('The answer').getByText('The bug reproduces, and the fix removes it').waitFor({ timeout });
  await expectAccessible(page);
}

test.extend({ web: 'http://127.0.0.1' })(
  'an attendee goes from the symptom to a proved fix, on the page and with --watch',
  { timeout: 900_000 },
  async ({ page }) => {
    const cwd = scratchFolder();
    copyCheckout(cwd);
    const env: Record<string, string> = { ...(await privateSettings()), SPANLAB_DIR: scratchFolder() };
    const web = `http://127.0.0.1:${env.SPANLAB_WEB_PORT}`;
    const stack = type(['npm', 'start'], { cwd, env });
    await stack.prints('Press Ctrl-C');

    for (const lab of LABS) await play(page, web, cwd, lab);
    await open(page, `${web}/labs`);
    await page.getByText('3 of 20 passed').waitFor();

    const run = await type(['npm', 'run', 'lab', '--', 'waterfall'], { cwd, env }).ended;
    expect(run).toMatchObject({ code: 0, stdout: expect.stringMatching(/Your fix in \S+ passes/) });

    const folder = join(cwd, 'labs/lost-context');
    const watch = type(['npm', 'run', 'lab', '--', 'lost-context', '--watch'], { cwd, env });
    await watch.prints('Watching');
    expect(watch.stdout).toContain('✗');
    watch.stdout = watch.stderr = '';
    copyFileSync(join(folder, 'attempts/right.plain-api.ts'), join(folder, 'broken.ts'));
    await watch.prints('Watching');
    expect(watch.stdout).toContain('✓');
    expect(watch.stdout).not.toContain('✗');
    watch.pressCtrlC();
    await watch.ended;

    // A pass in the terminal counts on the page.
    await open(page, `${web}/labs`);
    await page.getByText('4 of 20 passed').waitFor();
    page.once('dialog', (dialog) => void dialog.accept());
    await page.getByRole('button', { name: 'Start over' }).click();
    await page.getByText('0 of 20 passed').waitFor();
    await page.close();
  },
);
