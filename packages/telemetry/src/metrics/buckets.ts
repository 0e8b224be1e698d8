const SECONDS = [
  0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10, 30,
];

const BY_UNIT = new Map([
  ['s', SECONDS],
  ['ms', SECONDS.map((bound) => bound * 1000)],
  ['By', Array.from({ length: 12 }, (_, at) => 64 * 4 ** at)],
]);

/** The SDK's default buckets run from 5 to 10,000, where every duration in seconds lands in the first. */
export function bucketsFor(unit: string | undefined): number[] | undefined {
  return BY_UNIT.get(unit ?? '');
}
