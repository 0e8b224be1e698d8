import type { Target } from './lab.js';
import type { MeasureInfo } from './protocol.js';

/** Whole numbers stay exact. Others keep three digits, or all of those before the point. */
export function formatNumber(value: number): string {
  const rounding = Number.isInteger(value) || Math.abs(value) >= 100 ? 'whole' : 'digits';
  return value.toLocaleString(
    'en-US',
    rounding === 'whole' ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

export function formatMeasure(value: number | undefined, { unit }: Pick<MeasureInfo, 'unit'>): string {
  if (value === undefined) return '-';
  if (unit === undefined) return formatNumber(value);
  return unit === '%' ? `${formatNumber(value)}%` : `${formatNumber(value)} ${unit}`;
}

/** Lines of a plain table: the first `textColumns` to the left, the others to the right. */
export function alignColumns(rows: string[][], textColumns = 1): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell[column < textColumns ? 'padEnd' : 'padStart'](widthOf(column)))
      .join('   ')
      .trimEnd(),
  );
}

export function atLeastTimes(goal: string, ratio: number, least: number): Target {
  return { goal, measured: `${formatNumber(ratio)}×`, met: ratio >= least };
}

export function atMostTimes(goal: string, ratio: number, most: number): Target {
  return { goal, measured: `${formatNumber(ratio)}×`, met: ratio <= most };
}
