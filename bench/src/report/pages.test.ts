import { expect, test } from 'vitest';
import type { Measured } from '../sections.js';
import { toHtml } from './html.js';
import { describeMachine } from './machine.js';
import { updatePage } from './markdown.js';
import type { Report } from './report.js';

const ORDER = ['first', 'second', 'third'];

function section(id: string, figure: number, text = 'A side'): Measured {
  return {
    id,
    isLab: false,
    title: text,
    headline: `${text} took ${figure}`,
    method: [text],
    tables: [{ title: text, columns: ['Side', text], rows: [[text, figure]] }],
    charts: [{ title: text, unit: text, bars: [{ label: text, value: figure }] }],
    targets: [{ goal: text, measured: `${figure} ms`, met: figure < 500 }],
    notes: [text],
    data: {},
  };
}

function report(...sections: Measured[]): Report {
  const date = '2026-01-02T03:04:05.000Z';
  return { date, machine: describeMachine(), sizes: { rounds: 3 }, sections, failures: [] };
}

const blockOf = (page: string, id: string) =>
  page
    .split('<!-- section')
    .find((block) => block.includes(`\n## ${id}\n`))
    ?.trim();

test('a run replaces its own section and overview row, and keeps the others word for word', async () => {
  const before = await updatePage('', report(section('first', 111), section('third', 333)), ORDER);

  const after = await updatePage(before, report(section('second', 222), section('first', 444)), ORDER);

  expect(after.match(/^## (first|second|third)$/gm)).toEqual(['## first', '## second', '## third']);
  expect(after.match(/(?<=^\| \[\w+\].* took )\d+/gm)).toEqual(['444', '222', '333']);
  expect(after).not.toContain('111');
  expect(blockOf(after, 'third')).toBe(blockOf(before, 'third'));
});

test('a missed target is shown as missed, with its figure', async () => {
  const missed = report(section('first', 900));
  expect(await updatePage('', missed, ORDER)).toMatch(/\| 900 ms +\| \*\*missed\*\* \|/);
  expect(toHtml(missed)).toMatch(/Missed.*900 ms/);
});

test('a section names the options that it was measured with', async () => {
  const page = await updatePage(
    '',
    { ...report(section('first', 1)), sizes: { rounds: 1, items: 50 } },
    ORDER,
  );
  expect(page).toContain('`npm run bench -- first --rounds 1 --items 50` on 2026-01-02');
});

test('markup in a figure stays text on both pages', async () => {
  const marked = report(section('first', 1, '<img src=x> --> a|b'));
  expect(toHtml(marked)).not.toContain('<img');

  const page = await updatePage('', marked, ORDER);
  expect(page).toContain('| \\<img src=x> --> a\\|b ');
  expect(await updatePage(page, report(), ORDER)).toBe(page);
});

test('the HTML report fetches nothing', () => {
  expect(toHtml(report(section('first', 1)))).not.toMatch(/https?:|<script|url\(|@import/);
});
