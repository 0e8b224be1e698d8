interface Teardown {
  add(order: number, step: () => Promise<unknown>): void;
  /** Runs the steps once, lowest order first and equal orders together. A failed step does not hold up the rest. */
  run: () => Promise<void>;
}

export function createTeardown(): Teardown {
  const steps: { order: number; step: () => Promise<unknown> }[] = [];
  let running: Promise<void> | undefined;

  async function runSteps(): Promise<void> {
    const failures: unknown[] = [];
    const sorted = steps.toSorted((a, b) => a.order - b.order);
    for (const group of Map.groupBy(sorted, ({ order }) => order).values()) {
      await Promise.all(group.map(({ step }) => step().catch((error: unknown) => failures.push(error))));
    }
    if (failures.length > 0) throw failures[0];
  }

  return {
    add: (order, step) => void steps.push({ order, step }),
    run: () => (running ??= runSteps()),
  };
}
