import type { MetricTrend, Period, Totals } from '@spanlab/receiver/protocol';
import { formatDuration } from '../../formats/figures';

const digits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const rough = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 2 });
const BYTES = ['B', 'kB', 'MB', 'GB', 'TB'];

export const formatRate = (perSecond: number): string =>
  `${(perSecond < 1 ? rough : digits).format(perSecond)}/s`;
export const formatPercent = (percent: number): string =>
  `${(percent < 10 ? rough : digits).format(percent)}%`;

export const rateOf = ({ count }: Totals, { seconds }: Period): string => formatRate(count / seconds);
export const failedShareOf = ({ count, failed }: Totals): string =>
  formatPercent(count && (100 * failed) / count);

/** By the metric's unit, which is in UCUM: `By` is bytes, and a word in braces is a count of something. */
export function formatterFor({
  unit,
  shows,
}: Pick<MetricTrend, 'unit' | 'shows'>): (value: number) => string {
  const per = shows === 'rate' ? '/s' : '';
  if (unit === 's' || unit === 'ms')
    return (value) => formatDuration(unit === 's' ? value * 1000 : value) + per;
  if (unit === 'By') {
    return (value) => {
      const power = Math.min(Math.max(Math.floor(Math.log10(Math.abs(value)) / 3), 0), BYTES.length - 1);
      return `${digits.format(value / 1000 ** power)} ${BYTES[power]}${per}`;
    };
  }
  const suffix = /^(1?|\{.*\})$/.test(unit) ? '' : ` ${unit}`;
  return (value) => digits.format(value) + suffix + per;
}
