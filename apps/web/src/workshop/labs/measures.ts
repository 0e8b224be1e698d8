import type { MeasureInfo } from '@spanlab/labs/protocol';
import { formatCount, formatDuration } from '../../formats/figures';

/** Whole numbers stay exact. Others keep three digits, or all of those before the point. */
function rounded(value: number): string {
  return formatCount(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function formatMeasure(value: number | undefined, { unit }: MeasureInfo): string {
  if (value === undefined) return '–';
  if (unit === 'ms') return formatDuration(value);
  if (unit === '%') return `${rounded(value)}%`;
  return unit ? `${rounded(value)} ${unit}` : rounded(value);
}

export interface Difference {
  text: string;
  improved: boolean;
}

/** How the fixed side differs from the broken one. Undefined when it does not, or when the measure only gives scale. */
export function differenceOf(
  broken: number | undefined,
  fixed: number | undefined,
  info: MeasureInfo,
): Difference | undefined {
  if (broken === undefined || fixed === undefined || broken === fixed || !info.better) return undefined;
  const fell = fixed < broken;
  const improved = fell === (info.better === 'lower');
  const gap = Math.abs(fixed - broken);
  if (info.unit === '%') return { improved, text: `${rounded(broken)}% → ${rounded(fixed)}%` };
  const [down, up] = info.unit === 'ms' ? ['faster', 'slower'] : [info.unit ? 'less' : 'fewer', 'more'];
  const ratio = Math.max(broken, fixed) / Math.min(broken, fixed);
  // A ratio says nothing when one side is zero, and little when the two are close.
  const size =
    Number.isFinite(ratio) && ratio >= (info.unit ? 1.1 : 2)
      ? `${rounded(Number(ratio.toFixed(1)))}×`
      : formatMeasure(gap, info);
  return { improved, text: `${size} ${fell ? down : up}` };
}
