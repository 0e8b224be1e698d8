import { styleText } from 'node:util';
import { alignColumns } from '@spanlab/labs';
import type { BenchSection } from '../section.js';
import { cellText } from './report.js';

/** For the terminal. */
export function toText({ id, title, listings, tables, targets }: BenchSection): string {
  const lines = [
    ...(listings ? ['', listings.title] : []),
    ...(listings?.items ?? []).flatMap(({ label, lines }) => [
      '',
      label,
      ...lines.map((line) => `  ${line}`),
    ]),
    ...tables.flatMap(({ title, columns, rows }) => [
      '',
      ...(title ? [title] : []),
      ...alignColumns([columns, ...rows.map((row) => row.map(cellText))]),
    ]),
    '',
    ...targets.map(
      ({ goal, measured, met }) =>
        `${met ? styleText('green', 'met   ') : styleText('red', 'MISSED')} ${goal}: ${measured}`,
    ),
  ];
  return [styleText('bold', `${id}: ${title}`), ...lines.map((line) => line && `  ${line}`)].join('\n');
}
