import { styleText } from 'node:util';
import { formatWaterfall } from '@spanlab/doctor/report';
import {
  alignColumns,
  type CheckResult,
  formatMeasure,
  type Lab,
  type LabResult,
  type LabSummary,
  type Restored,
  type SideResult,
  sourcePath,
  type Verdict,
} from '@spanlab/labs';
import { layoutOf } from '../doctor/output.js';

export interface CouldNotRun {
  id: string;
  holds: false;
  error: string;
  /** A program that it needs is not installed. */
  notRun?: true;
}

type NamedSide = [name: string, side: SideResult];

const FINDINGS_SHOWN = 5;
const ROWS_SHOWN = 20;

export function listText(labs: (LabSummary & { edited: boolean })[]): string {
  const width = Math.max(...labs.map(({ id }) => id.length));
  const group = (kind: LabSummary['kind'], heading: string): string[] => [
    styleText('bold', heading),
    ...labs
      .filter((lab) => lab.kind === kind)
      .map(({ id, title, edited, grade }) => {
        const mark = grade?.passes ? good(' (your fix passes)') : edited ? ' (edited)' : '';
        return `  ${id.padEnd(width)}   ${title}${mark}`;
      }),
    '',
  ];
  return [
    ...group('writing', 'Writing telemetry'),
    ...group('latency', 'Latency'),
    ...group('instrumentation', 'Instrumentation'),
    ...group('production', 'Production trouble'),
    'Run one with "npm run lab -- ID". Add --check or --watch to grade your fix, or --restore to undo it.',
  ].join('\n');
}

export function resultText(lab: Lab, result: LabResult | CouldNotRun): string {
  if ('error' in result) {
    const outcome = result.notRun ? styleText('yellow', 'It was not run.') : bad('It could not run.');
    return [heading(lab), outcome, ...indent(result.error)].join('\n');
  }
  const steps = result.steps.map((step): NamedSide => [step.id, step]);
  const sides: NamedSide[] = [['broken', result.broken], ['fixed', result.fixed], ...steps];
  const unmet = sides.flatMap(([name, { verdicts }]) =>
    verdicts.filter(({ met }) => !met).map(({ says }) => ({ says: `${name}: ${says}`, met: false })),
  );
  if (!result.sameAnswer) unmet.push({ says: 'Every version gives the user the same answer', met: false });
  return [
    heading(lab),
    '',
    ...measureLines(lab, sides),
    ...(steps.length > 0 ? ['', ...result.steps.map(({ id, label }) => `  ${id}: ${label}`)] : []),
    '',
    ...sides.flatMap(findingLines),
    '',
    result.holds
      ? good('The bug reproduces, and the fix removes it. The user gets the same answer.')
      : bad('The results were not as expected.'),
    ...(result.holds ? [] : unmet.flatMap(verdictLines)),
    ...(result.editPasses ? [good(`Your fix in ${sourcePath(lab, 'broken')} passes.`)] : []),
    ...(result.editPasses === false
      ? [`${sourcePath(lab, 'broken')} does not pass yet. --check says why.`]
      : []),
  ].join('\n');
}

export function summaryText(labs: Lab[], results: (LabResult | CouldNotRun)[]): string {
  const rows = labs.map((lab, index) => {
    const result = results[index];
    const [headline] = Object.entries(lab.measures);
    if (!result || 'error' in result || !headline)
      return [lab.id, '', '-', '-', wasNotRun(result) ? 'not run' : 'no'];
    const [name, info] = headline;
    const figures = [result.broken, result.fixed].map(({ measures }) => formatMeasure(measures[name], info));
    return [lab.id, info.label, ...figures, result.holds ? 'yes' : 'no'];
  });
  const holding = results.filter((result) => result.holds).length;
  const table = alignColumns([['lab', 'measure', 'broken', 'fixed', 'works'], ...rows], 2);
  const notRun = results.filter(wasNotRun).map(({ id, error }) => `${id} was not run. ${error}`);
  return [...table, '', `${holding} of ${labs.length} labs work as expected.`, ...notRun].join('\n');
}

export function wasNotRun(result?: LabResult | CouldNotRun): result is CouldNotRun & { notRun: true } {
  return result !== undefined && 'notRun' in result;
}

export function checkText(
  lab: Lab,
  { passes, verdicts, problem, output, edited, fixed }: CheckResult,
  broken?: SideResult,
): string {
  const evidence =
    edited && fixed
      ? [
          ...measureLines(lab, [
            ...(broken ? [['broken', broken] as NamedSide] : []),
            ['yours', edited],
            ['fixed', fixed],
          ]),
          '',
          ...exhibitLines(edited),
          ...(broken?.sample.spans.length ? traceLines(['broken', broken]) : []),
          ...(broken?.sample.spans.length || edited.sample.spans.length ? traceLines(['yours', edited]) : []),
          ...findingLines(['yours', edited]),
          '',
        ]
      : [];
  return [
    heading(lab),
    '',
    ...evidence,
    ...verdicts.flatMap(verdictLines),
    ...(problem ? ['', ...indent(problem)] : []),
    ...(output ? ['', '  Your code printed:', ...output.flatMap(indent)] : []),
    '',
    passes
      ? good('Your fix passes.')
      : `${bad('Not fixed yet.')} Edit ${sourcePath(lab, 'broken')}; labs/${lab.id}/README.md has hints.`,
  ].join('\n');
}

export function progressOf(lab: Lab): (message: string) => void {
  return (message) => console.error(`${lab.id}: ${message}`);
}

export function editedText(lab: Lab): string {
  return `${lab.id}: ${sourcePath(lab, 'broken')} is edited. --check grades it.`;
}

export function restoreText({ path, changed, backup }: Restored): string {
  if (!changed) return `${path} has no edit.`;
  return `Restored ${path}.${backup ? ` Your edit is in ${backup}.` : ''}`;
}

function verdictLines({ says, met, expected, actual }: Verdict): string[] {
  const detail = (label: string, text?: string): string[] =>
    text?.split('\n').map((line, at) => `      ${(at === 0 ? label : '').padEnd(10)}${plain(line)}`) ?? [];
  return [
    `  ${met ? good('✓') : bad('✗')} ${says}`,
    ...detail('expected', expected),
    ...detail('actual', actual),
  ];
}

function measureLines(lab: Lab, sides: NamedSide[]): string[] {
  const rows = Object.entries(lab.measures).map(([name, info]) => [
    info.label,
    ...sides.map(([, { measures }]) => formatMeasure(measures[name], info)),
  ]);
  return alignColumns([['', ...sides.map(([name]) => name)], ...rows]).map((line) => `  ${line}`);
}

/** The exhibits that are text. The others are drawn on the lab's page alone. */
function exhibitLines({ exhibit }: SideResult): string[] {
  if (exhibit?.kind !== 'table' && exhibit?.kind !== 'pages') return [];
  const rows =
    exhibit.kind === 'table'
      ? [exhibit.columns, ...exhibit.rows.map((row) => row.map((cell) => cell.replaceAll('\n', ', ')))]
      : exhibit.rows.map(({ label, outcome }) => [label, outcome]);
  return [`  ${exhibit.title}:`, ...indent(alignColumns(rows, Infinity).join('\n')), ''];
}

function traceLines([name, { sample }]: NamedSide): string[] {
  if (sample.spans.length === 0) return [`  ${name}: no spans arrived`, ''];
  return [`  ${name}:`, ...formatWaterfall(sample.spans, [], ROWS_SHOWN, layoutOf(process.stdout)), ''];
}

function findingLines([name, { findings }]: NamedSide): string[] {
  if (findings.length === 0) return [`  ${name}: no findings`];
  const hidden = findings.length - FINDINGS_SHOWN;
  return [
    `  ${name}:`,
    ...findings
      .slice(0, FINDINGS_SHOWN)
      .map(
        ({ rule, service, summary }) =>
          `    ${styleText('yellow', rule)} in ${plain(`${service}: ${summary}`)}`,
      ),
    ...(hidden > 0 ? [`    and ${hidden} more`] : []),
  ];
}

const heading = ({ id, title }: Lab): string => styleText('bold', `${id}: ${title}`);
const good = (text: string): string => styleText('green', text);
const bad = (text: string): string => styleText('red', text);
const indent = (text: string): string[] => text.split('\n').map((line) => `    ${plain(line)}`);
/** Span names and build output must not steer the terminal. */
const plain = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
