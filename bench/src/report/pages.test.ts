import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseRequest } from '../request.js';
import type { Measured } from '../sections.js';
import { toHtml } from './html.js';
import { describeMachine } from './machine.js';
import { updatePage } from './markdown.js';
import type { Report } from './report.js';

const ORDER = ['first', 'second', 'third'];

function section(id: string, figure: number, text = 'A side'): Measured {
  const targets = [{ goal: text, measured: `${figure} ms`, met: figure < 500 }];
  const tables = [{ title: text, columns: ['Side', text], rows: [[text, figure]] }];
  return {
    id,
    isLab: ORDER.includes(id),
    title: text,
    summary: [{ measure: text, result: `took ${figure}`, targets }],
    method: [text],
    tables,
    pageTables: tables,
    listings: { title: text, items: [{ label: text, lines: [text] }] },
    charts: [{ title: text, unit: text, bars: [{ label: text, value: figure }] }],
    targets,
    notes: [text],
    data: {},
  };
}

function report(...sections: Measured[]): Report {
  const date = '2026-01-02T03:04:05.000Z';
  return { date, machine: describeMachine(), sizes: { rounds: 3 }, sections, failures: [] };
}

test('a run replaces its own figures, and keeps the others with their date', async () => {
  const old = report(section('first', 111), section('third', 333), section('soak', 555));
  const before = await updatePage('', { ...old, date: '2025-06-07' }, ORDER);

  const after = await updatePage(before, report(section('second', 922), section('first', 444)), ORDER);

  expect(after.match(/^### .*/gm)).toEqual(['### first', '### second', '### third']);
  expect(after.match(/(?<=^\| \[.* took )\d+/gm)).toEqual(['555', '444', '922', '333']);
  expect(after.match(/\d+(?= ms)/g)).toEqual(['555', '444', '922', '333']);
  expect(after).toMatch(/\[Labs\].* 2 of 3 /);
  expect(after).toMatch(/-- first` +\| 2026-01-02/);
  expect(after).toMatch(/-- third` +\| 2025-06-07/);
});

test('the published page is what the generator writes, with at most 450 words outside its tables', async () => {
  const page = readFileSync(new URL('../../../docs/benchmarks.md', import.meta.url), 'utf8');
  expect(await updatePage(page, report(), page.match(/(?<=^### ).*/gm)!)).toBe(page);
  expect(page.replace(/^\|.*|^#+/gm, '').match(/\S+/g)!.length).toBeLessThanOrEqual(450);
});

test.for([
  [[], undefined],
  [['--no-docs'], undefined],
  [['--docs'], expect.stringMatching(/docs.benchmarks\.md$/)],
  [['--docs', 'mine.md'], expect.stringMatching(/mine\.md$/)],
] as [string[], unknown][])('the options %j choose whether a page is written', ([args, page]) => {
  expect(parseRequest(['overhead', ...args], []).page).toEqual(page);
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
  expect(page).toContain('| `npm run bench -- first --rounds 1 --items 50` | 2026-01-02');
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
