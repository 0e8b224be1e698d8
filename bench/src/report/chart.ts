import { formatNumber } from '@spanlab/labs';
import type { BenchChart } from '../section.js';
import { escapeHtml, prose } from './markup.js';

/** Bars from zero on one linear scale, in plain HTML so that their labels wrap on a phone. */
export function drawChart({ title, unit, bars }: BenchChart): string {
  const top = unit === '%' ? 100 : 0;
  const scale = Math.max(top, ...bars.map(({ value, max = value }) => max)) || 1;
  const share = (value: number): string => `${((100 * Math.max(value, 0)) / scale).toFixed(2)}%`;
  const suffix = escapeHtml(unit === '%' || unit === '' ? unit : ` ${unit}`);

  const rows = bars.map(({ label, value, min = value, max = value, tone = '' }) => {
    const spread =
      max > min
        ? `<i class="spread" style="left:${share(min)};width:${share(max - Math.max(min, 0))}"></i>`
        : '';
    const bar = value > 0 ? `<i class="bar ${tone}" style="width:${share(value)}"></i>` : '';
    return `<span>${prose(label)}</span><span class="track">${bar}${spread}</span><b>${formatNumber(value)}${suffix}</b>`;
  });
  return `<figure><figcaption>${prose(title)}</figcaption><div class="bars">${rows.join('\n')}</div></figure>`;
}
