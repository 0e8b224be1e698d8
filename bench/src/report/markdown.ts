import { format } from 'prettier';
import type { BenchTable } from '../section.js';
import type { Measured } from '../sections.js';
import { machineText } from './machine.js';
import { cellText, commandFor, headlineOf, HOW_TO_READ, type Report, targetsMet } from './report.js';

/** What the overview says of a section. It rides in a comment, so that a later run can keep the section. */
interface Entry {
  id: string;
  headline: string;
  met: string;
}

const MARKER = /^<!-- section (\{.*\}) -->$/m;

const OPTIONS = `| Option | Default | Does |
| --- | --- | --- |
| names | every lab with a benchmark | Lab ids, \`labs\`, \`overhead\`, \`doctor\`, \`startup\` or \`soak\`. \`--all\` runs everything |
| \`--rounds\` | 3 | Interleaved rounds, up to 20 |
| \`--requests\`, \`--connections\` | each section's own | The load of one side in one round, up to 1,000,000 and 1,000 |
| \`--players\`, \`--items\` | 500, 200,000 | The seeded data, up to 10,000 and 1,000,000 |
| \`--seconds\` | the soak's own | The length of the soak |
| \`--json\` | | Prints the JSON report and nothing else |
| \`--out\` | \`reports\` | The folder for the JSON report and the HTML report with charts |
| \`--docs [FILE]\`, \`--no-docs\` | only at the default sizes | Whether to replace this run's sections on this page |`;

/** Returns `page` with the report's sections in place of those of the same id. All others stay as they are. */
export function updatePage(page: string, report: Report, order: string[]): Promise<string> {
  const blocks = new Map(
    [...blocksOf(page), ...report.sections.map((section) => toBlock(section, report))].map((block) => [
      entryOf(block).id,
      block,
    ]),
  );
  const kept = order.flatMap((id) => blocks.get(id) ?? []);
  const overview = kept
    .map(entryOf)
    .map(({ id, headline, met }) => [`[${id}](#${id})`, escape(headline), met]);
  const text = [
    '# Benchmarks',
    '`npm run bench` generates this page. Each section names the command and the machine that measured it.',
    table(['Section', 'Result', 'Targets met'], overview, '---'),
    ...HOW_TO_READ,
    '## Running them',
    'Each section starts its own processes on free ports. A missed target is printed and does not change the exit code, which is 1 when a section could not be measured and 2 for a bad option.',
    OPTIONS,
    ...kept,
  ];
  return format(text.join('\n\n'), { parser: 'markdown' });
}

function blocksOf(page: string): string[] {
  return page.split(/^(?=<!-- section \{)/m).filter((block) => MARKER.test(block));
}

function entryOf(block: string): Entry {
  return JSON.parse(MARKER.exec(block)?.[1] ?? '') as Entry;
}

function toBlock(section: Measured, { date, machine, sizes }: Report): string {
  const { id, title, method, tables, targets, notes = [], isLab } = section;
  const entry: Entry = { id, headline: headlineOf(section), met: targetsMet(section) };
  const goals = targets.map(({ goal, measured, met }) => [
    escape(goal),
    escape(measured),
    met ? 'met' : '**missed**',
  ]);
  return [
    `<!-- section ${JSON.stringify(entry).replaceAll('>', '\\u003e')} -->`,
    `## ${id}`,
    isLab ? `**[${escape(title)}](../labs/${id}/README.md)**` : `**${escape(title)}**`,
    ...method.map(escape),
    ...tables.flatMap(figureTable),
    ...(goals.length > 0 ? [table(['Target', 'Measured', 'Result'], goals, '---')] : []),
    ...notes.map(escape),
    `\`${commandFor(id, sizes)}\` on ${date.slice(0, 10)}: ${escape(machineText(machine))}.`,
  ].join('\n\n');
}

function figureTable({ title, columns, rows }: BenchTable): string[] {
  const cells = rows.map((row) => row.map((cell) => escape(cellText(cell))));
  return [...(title ? [`### ${escape(title)}`] : []), table(columns.map(escape), cells, '---:')];
}

function table(columns: string[], rows: string[][], alignment: '---' | '---:'): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [columns, columns.map((_, at) => (at === 0 ? '---' : alignment)), ...rows].map(line).join('\n');
}

/** Plain text stays plain, and what is between backticks stays code. */
function escape(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/`[^`]*`|[\\*_<[\]#$]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}
