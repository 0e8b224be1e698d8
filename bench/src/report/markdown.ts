import { format } from 'prettier';
import type { BenchTable } from '../section.js';
import { SECTION_IDS, type Measured } from '../sections.js';
import { machineText } from './machine.js';
import { escape, row, table } from './markdown-table.js';
import { ABOUT, INTRODUCTIONS, OPTIONS } from './page-text.js';
import { cellText, commandFor, type Report, targetsMet } from './report.js';

/** All that the page says of one benchmark, as Markdown. */
interface Entry {
  id: string;
  /** Its rows in the opening table or, for a lab, in the table of labs. */
  summary: string[];
  tables: string[];
  /** Its row in the table of runs. */
  run: string;
}

/** Returns `page` with the report's figures in place of those of the same benchmarks. All others stay. */
export function updatePage(page: string, report: Report, labIds: string[]): Promise<string> {
  const entriesOf = (ids: readonly string[]): Entry[] =>
    ids.flatMap((id) => {
      const section = report.sections.find((one) => one.id === id);
      return (section ? toEntry(section, report) : readEntry(page, id)) ?? [];
    });
  const labs = entriesOf(labIds);
  const others = entriesOf(SECTION_IDS);
  const sections = SECTION_IDS.flatMap((id) => [
    `## ${id.charAt(0).toUpperCase()}${id.slice(1)}`,
    INTRODUCTIONS[id],
    ...(others.find((entry) => entry.id === id)?.tables ?? ['Not measured yet.']),
  ]);
  const runs = [...others, ...labs].map(({ run }) => run);
  const text = [
    '# Benchmarks',
    table(
      ['Measure', 'Result', 'Targets met'],
      [...others.flatMap(({ summary }) => summary), ...labsRow(labs)],
    ),
    ABOUT,
    ...sections,
    '## Labs',
    INTRODUCTIONS.labs,
    table(
      ['Lab', 'Measure', 'Broken → fixed', 'Targets met'],
      labs.flatMap(({ summary }) => summary),
    ),
    ...labs.flatMap(({ id, tables }) => [`### ${id}`, ...tables]),
    '## Runs',
    table(['Command', 'Date', 'Machine'], runs),
    '## Options',
    OPTIONS,
  ];
  return format(text.join('\n\n'), { parser: 'markdown' });
}

function toEntry(section: Measured, { date, machine, sizes }: Report): Entry {
  const { id, title, isLab, pageTables, targets } = section;
  const summary = section.summary.map((line) => {
    const [measure, result] = [escape(line.measure), escape(line.result)];
    return row([
      ...(isLab ? [`[${id}](#${id})`, measure] : [`[${measure}](#${id})`]),
      result,
      targetsMet(line),
    ]);
  });
  const handout = isLab ? `[${escape(title)}](../labs/${id}/README.md)` : undefined;
  const goals = targets
    .filter(({ met, isSanityCheck }) => !(met && isSanityCheck))
    .map(({ goal, measured, met }) => row([escape(goal), escape(measured), met ? 'met' : '**missed**']));
  return {
    id,
    summary,
    tables: [
      ...pageTables.map((one) => figureTable(one, handout)),
      ...(goals.length > 0 ? [table(['Target', 'Measured', 'Result'], goals)] : []),
    ],
    run: row([`\`${commandFor(id, sizes)}\``, date.slice(0, 10), escape(machineText(machine))]),
  };
}

/** The page's own tables are the only record of earlier runs. */
function readEntry(page: string, id: string): Entry | undefined {
  const rows = page.split('\n').filter((line) => line.startsWith('|'));
  const run = rows.find((line) => /^\| `npm run bench -- ([\w-]+)/.exec(line)?.[1] === id);
  const body = page.split(/^#+ /m).find((part) => part.toLowerCase().startsWith(`${id}\n`));
  if (!run || !body) return undefined;
  return {
    id,
    summary: rows.filter((line) => line.includes(`](#${id})`)),
    tables: body.split('\n\n').filter((block) => block.startsWith('|')),
    run,
  };
}

function labsRow(labs: Entry[]): string[] {
  const counts = labs.flatMap(({ summary }) => summary.map((line) => /(\d+) of (\d+) +\|$/.exec(line)));
  const sum = (group: 1 | 2): number =>
    counts.reduce((total, match) => total + Number(match?.[group] ?? 0), 0);
  const result = `${labs.length} measured before and after the fix`;
  return labs.length > 0 ? [row(['[Labs](#labs)', result, `${sum(1)} of ${sum(2)}`])] : [];
}

/** A table's title takes the place of its first column's name. */
function figureTable({ title, columns: [first = '', ...rest], rows }: BenchTable, handout?: string): string {
  const cells = rows.map((one) => row(one.map((cell) => escape(cellText(cell)))));
  return table([handout ?? escape(title ?? first), ...rest.map(escape)], cells, '---:');
}
