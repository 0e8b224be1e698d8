import type { Span } from '../model.js';
import { counted, duration, printable } from '../wording.js';
import type { Layout } from './layout.js';
import { type Row, rowsOf } from './rows.js';

const MAX_INDENT = 8;

/** One trace as text, in at most `maxRows` rows. */
export function formatWaterfall(
  spans: readonly Span[],
  marked: readonly string[],
  maxRows: number,
  { width, paint }: Layout,
): string[] {
  const { rows, more } = rowsOf(spans, marked, maxRows);
  const labels = rows.map((row) => labelOf(row, Math.floor(width / 2)));
  const labelWidth = Math.max(0, ...labels.map((label) => label.length));
  const barWidth = Math.max(10, Math.min(40, width - labelWidth - 14));
  const lines = rows.map((row, index) => {
    const from = Math.min(barWidth - 1, Math.floor(row.from * barWidth));
    const length = Math.min(barWidth - from, Math.max(1, Math.round(row.length * barWidth)));
    const bar = row.isMarked ? paint('red', '█'.repeat(length)) : paint('dim', '░'.repeat(length));
    const track = ' '.repeat(from) + bar + ' '.repeat(barWidth - from - length);
    return `  ${row.isMarked ? '>' : ' '} ${labels[index]?.padEnd(labelWidth)} ${track} ${duration(row.durationMs).padStart(7)}`;
  });
  return more > 0 ? [...lines, paint('dim', `    and ${counted(more, 'more row')}`)] : lines;
}

function labelOf({ depth, name, suffix }: Row, width: number): string {
  const indent = ' '.repeat(Math.min(depth, MAX_INDENT));
  return indent + printable(name, Math.max(8, width - indent.length - suffix.length)) + suffix;
}
