/** By nearest rank, so the answer is always a value that was measured. */
export function percentile(values: number[], rank: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const value = sorted[Math.max(Math.ceil((rank / 100) * sorted.length) - 1, 0)];
  if (value === undefined) throw new RangeError('A percentile needs at least one value.');
  return value;
}

export function median(values: number[]): number {
  const count = values.length;
  const upper = percentile(values, (100 * (Math.floor(count / 2) + 0.5)) / count);
  return (percentile(values, 50) + upper) / 2;
}

/** From 0 to 100. A share of nothing is 0, so an empty run never looks healthy. */
export function percent(part: number, whole: number): number {
  return whole === 0 ? 0 : (100 * part) / whole;
}
