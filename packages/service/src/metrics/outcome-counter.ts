import { counter } from '@spanlab/telemetry';

/** Counts by `outcome`. Each starts at 0, because Prometheus sees no increase in a series that is born at 1. */
export function outcomeCounter<const Outcome extends string>(
  name: string,
  options: { description: string; unit: string },
  outcomes: readonly Outcome[],
): (outcome: Outcome) => void {
  const instrument = counter(name, options);
  for (const outcome of outcomes) instrument.add(0, { outcome });
  return (outcome) => instrument.add(1, { outcome });
}
