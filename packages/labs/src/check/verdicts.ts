import { inspect, isDeepStrictEqual } from 'node:util';
import { formatMeasure } from '../figures.js';
import type { Lab } from '../lab.js';
import type { Measures, Verdict } from '../protocol.js';

const MOST_CHARACTERS = 240;

/** A promise that is kept when the two values are deeply equal. Of large values it shows where they first differ. */
export function same(says: string, expected: unknown, actual: unknown): Verdict {
  if (isDeepStrictEqual(expected, actual)) return { says, met: true };
  let where = '';
  while (
    isObject(expected) &&
    isObject(actual) &&
    Math.max(show(expected).length, show(actual).length) > MOST_CHARACTERS
  ) {
    const [left, right] = [expected, actual];
    const key = Object.keys({ ...left, ...right }).find(
      (name) => !isDeepStrictEqual(left[name], right[name]),
    );
    if (key === undefined) break;
    where += Array.isArray(left) ? `[${key}]` : `${where && '.'}${key}`;
    [expected, actual] = [left[key], right[key]];
  }
  const told = (value: unknown): string => `${where && `${where}: `}${show(value).slice(0, MOST_CHARACTERS)}`;
  return { says, met: false, expected: told(expected), actual: told(actual) };
}

/** A promise with a bound, in words. */
export function holds(says: string, met: boolean, expected: string, actual: string | number): Verdict {
  return met ? { says, met } : { says, met, expected, actual: String(actual) };
}

/** Ends a run that cannot go on. In a check it becomes a verdict. */
export class Unmet extends Error {
  constructor(readonly verdict: Verdict) {
    super(`${verdict.says}: expected ${verdict.expected}, and found ${verdict.actual}.`);
  }
}

/** Adds to an unmet condition of the fixed side the measures that it read, beside the fixed side's own. */
export function withFigures(lab: Lab, verdict: Verdict, edited: Measures, fixed: Measures): Verdict {
  const test = lab.fixed.expect[verdict.says];
  if (verdict.met || !test) return verdict;
  const read = new Set<string>();
  test(new Proxy(edited, { get: (measures, name: string) => read.add(name) && measures[name] }));
  const figures = (measures: Measures): string =>
    Object.entries(lab.measures)
      .flatMap(([name, info]) =>
        read.has(name) ? `${info.label}: ${formatMeasure(measures[name], info)}` : [],
      )
      .join('; ');
  return { ...verdict, expected: `${figures(fixed)} (the fixed version)`, actual: figures(edited) };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function show(value: unknown): string {
  return value === undefined ? 'nothing' : inspect(value, { depth: 6, breakLength: Infinity, compact: true });
}
