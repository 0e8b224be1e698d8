import type { Target } from '../lab.js';
import { formatNumber } from './figures.js';

export function atLeastTimes(goal: string, ratio: number, least: number): Target {
  return { goal, measured: `${formatNumber(ratio)}×`, met: ratio >= least };
}

export function atMostTimes(goal: string, ratio: number, most: number): Target {
  return { goal, measured: `${formatNumber(ratio)}×`, met: ratio <= most };
}
