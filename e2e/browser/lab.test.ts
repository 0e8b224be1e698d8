import type { Locator } from 'playwright-core';
import { expect } from 'vitest';
import { expectAccessible, hydrated, open, tabTo, test } from './browser.ts';

// The broken side takes many seconds on a busy machine, and may queue first.
const timeout = 300_000;

test(
  'a lab runs by keyboard, and shows both sides, findings, hints, the diff and progress',
  { timeout },
  async ({ page }) => {
    await open(page, '/labs');
    await page.getByText('0 of 12 done').waitFor();
    await page.locator('a[href="/labs/n-plus-one"]').click();
    await page.waitForURL('**/labs/n-plus-one');
    await hydrated(page);
    await tabTo(page.getByRole('button', { name: 'Run both sides' }));
    await page.keyboard.press('Enter');

    const difference = page.getByRole('region', { name: 'Measured difference' });
    await difference.getByText('The lab holds').waitFor({ timeout });
    expect(await difference.innerText()).toMatch(/[\d.,]+× (fewer|faster)/);

    const broken = page.getByRole('region', { name: 'Broken side' });
    const fixed = page.getByRole('region', { name: 'Fixed side' });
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
    expect(await removed.first().isVisible()).toBe(false);
    await tabTo(page.locator('.fix > summary'));
    await page.keyboard.press('Enter');
    await removed.first().waitFor();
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
    await page.getByText('1 of 12 done').waitFor();
    await expectAccessible(page);
  },
);

test(
  'a run that has to wait shows its place, and simulated delay is labelled',
  { timeout },
  async ({ page }) => {
    await open(page, '/labs/waterfall');
    await page.request.post('/api/workshop/labs/slow-ttfb/runs', { data: {} });
    await page.getByRole('button', { name: 'Run both sides' }).click();
    await page.getByText('Queued: next in line').waitFor();
    await page.getByText('Times include simulated partner delay').waitFor({ timeout });
  },
);
