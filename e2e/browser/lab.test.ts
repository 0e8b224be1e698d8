import type { Locator } from 'playwright-core';
import { expect } from 'vitest';
import { expectAccessible, hydrated, open, tabTo, test } from './browser.ts';

// The broken side takes many seconds on a busy machine, and may queue first.
const timeout = 300_000;

test(
  'a lab runs by keyboard, and keeps the fixed side, the findings and the diff closed until asked',
  { timeout },
  async ({ page }) => {
    await open(page, '/labs');
    await page.getByText('0 of 20 passed').waitFor();
    expect(await page.getByRole('link', { name: 'Start with lab 1' }).getAttribute('href')).toBe(
      '/labs/first-span',
    );
    await page.locator('a[href="/labs/n-plus-one"]').click();
    await page.waitForURL('**/labs/n-plus-one');
    await hydrated(page);
    await tabTo(page.getByRole('button', { name: 'Run the lab' }));
    await page.keyboard.press('Enter');

    await page.getByRole('group', { name: 'Broken: evidence' }).waitFor({ timeout });
    expect(await page.locator('main').innerText()).not.toMatch(/Fixed|n-plus-one in|Findings|The answer/);
    expect(await page.locator('[data-at-fault], .source del').count()).toBe(0);
    await expectAccessible(page);
    await tabTo(page.getByRole('button', { name: 'Show the answer' }));
    await page.keyboard.press('Enter');

    const answer = page.getByRole('region', { name: 'The answer' });
    const difference = answer.getByRole('region', { name: 'Measured difference' });
    await difference.getByText('The bug reproduces, and the fix removes it').waitFor({ timeout });
    expect(await difference.innerText()).toMatch(/[\d.,]+× (fewer|faster)/);

    const broken = answer.getByRole('group', { name: 'Broken: evidence' });
    const fixed = answer.getByRole('group', { name: 'Fixed: evidence' });
    const atFault = (side: Locator) => side.locator('[data-at-fault]').allInnerTexts();
    await broken.getByRole('list', { name: 'Findings' }).getByText('n-plus-one').first().waitFor();
    expect(await atFault(broken)).toContainEqual(expect.stringMatching(/× \d{3}/));
    expect(await atFault(fixed)).toEqual([]);
    const axis = (side: Locator) => side.locator('.axis').innerText();
    expect(await axis(fixed)).toBe(await axis(broken));

    const hints = page.getByRole('list', { name: 'Hints' }).getByRole('listitem');
    expect(await hints.count()).toBe(0);
    await tabTo(page.getByRole('button', { name: /Show hint 1/ }));
    for (const count of [1, 2]) {
      await page.keyboard.press('Enter');
      await expect.poll(() => hints.count()).toBe(count);
    }

    const removed = page.locator('.source del');
    expect((await removed.allInnerTexts()).join('\n')).toContain('Promise.all');
    expect(await page.locator('.source figcaption').allInnerTexts()).toEqual([
      expect.stringContaining('labs/n-plus-one/broken.ts'),
      expect.stringContaining('ranking/read-page.ts'),
    ]);
    await expectAccessible(page);

    await page.reload();
    await difference.waitFor();
    expect(await hints.count()).toBe(2);
    await page.getByRole('link', { name: 'All labs' }).click();
    // Reading the answer earns nothing.
    await page.getByText('Started').waitFor();
    await page.getByText('0 of 20 passed').waitFor();
    await expectAccessible(page);
  },
);

test(
  'a run that has to wait shows its place, and simulated delay is labelled',
  { timeout },
  async ({ page }) => {
    await open(page, '/labs/waterfall');
    await page.request.post('/api/workshop/labs/slow-ttfb/runs', { data: {} });
    await page.getByRole('button', { name: 'Run the lab' }).click();
    await page.getByText('Queued: next in line').waitFor();
    await page.getByRole('switch', { name: 'Presenter view' }).check();
    await page.getByText('Times include simulated partner delay').waitFor({ timeout });
  },
);

test("the presenter's switch opens every lab's answer, and closes them again", async ({ page }) => {
  const answer = page.getByRole('region', { name: 'The answer' });
  await open(page, '/labs');
  await page.getByRole('switch', { name: 'Presenter view' }).check();
  for (const id of ['sampling', 'late-init']) {
    await open(page, `/labs/${id}`);
    await answer.locator('.source ins, .source del').first().waitFor();
  }
  await page.getByRole('switch', { name: 'Presenter view' }).uncheck();
  await answer.waitFor({ state: 'detached' });
});

test.for([
  { id: 'cardinality', shows: /Series of \S+, as requests are served[^]*\/\d+/ },
  {
    id: 'useful-logs',
    shows: /No line was exported[^]*(Done!|Starting checkout|Charging|Something went wrong)/,
  },
  { id: 'sampling', shows: /\d+ of \d+ kept, \d+ lost/ },
  { id: 'dropped-spans', shows: /[\d,]+ of [\d,]+ received, [\d,]+ lost/ },
])('the evidence of $id fits its lesson, and a phone', { timeout }, async ({ id, shows }, { page }) => {
  await open(page, `/labs/${id}`);
  await page.getByRole('button', { name: 'Run the lab' }).click();
  const exhibit = page.getByRole('group', { name: 'Broken: evidence' }).getByRole('figure').first();
  expect(await exhibit.innerText({ timeout })).toMatch(shows);
  await expectAccessible(page);
});
