import { expect, inject, test } from 'vitest';
import { lab } from '../labs/command.js';

/** The findings that each broken side must keep producing. Written out, so that no edit of the catalogue can hide one. */
const RULES: Record<string, string[]> = {
  'first-span': ['untraced-gap'],
  'first-metric': [],
  'useful-logs': [],
  'first-alert': [],
  'n-plus-one': ['n-plus-one'],
  waterfall: ['serial-calls'],
  'slow-ttfb': ['duplicate-call'],
  'pool-exhaustion': ['pool-wait'],
  'lost-context': ['detached-work'],
  'swallowed-error': ['unmarked-error'],
  'late-init': ['missing-route'],
  'dropped-spans': ['orphan-span'],
  cardinality: ['high-cardinality'],
  sampling: [],
  'pii-leak': ['sensitive-data'],
  'sentry-conflict': ['unlinked-error', 'duplicate-span', 'api-version-mismatch'],
  'blocked-event-loop': ['blocked-event-loop'],
  'memory-leak': [],
  'missing-index': [],
  'retry-storm': ['failing-call'],
};

test('all twenty labs hold', { timeout: 1_200_000 }, async () => {
  const { code, stdout } = await lab('--all', '--json');
  const labs: any[] = JSON.parse(stdout).labs;

  expect(labs.map(({ id }) => id)).toEqual(Object.keys(RULES));
  for (const { id, error, holds, sameAnswer, editPasses, broken, fixed, steps } of labs) {
    expect.soft(error, id).toBeUndefined();
    if (error) continue;
    const unmet = [broken, fixed, ...steps].filter((side) => side.verdicts.some(({ met }: any) => !met));
    expect.soft({ holds, sameAnswer, unmet }, id).toEqual({ holds: true, sameAnswer: true, unmet: [] });
    expect.soft(editPasses, id).not.toBe(true);
    const found = [broken, ...steps].flatMap((side) => side.findings);
    expect.soft(found, id).toEqual(expect.arrayContaining(RULES[id]!));
    // A busy machine can queue, stall or slow a retry of the fixed side too. These labs' own verdicts tell the causes apart.
    if (['pool-exhaustion', 'blocked-event-loop', 'retry-storm'].includes(id)) continue;
    expect
      .soft(
        fixed.findings.filter((rule: string) => RULES[id]!.includes(rule)),
        id,
      )
      .toEqual([]);
  }
  expect(code).toBe(0);

  // An attendee's fix has more room than ours.
  const fixedOf = (id: string) => labs.find((one) => one.id === id).fixed.measures;
  expect(fixedOf('n-plus-one').queries).toBe(1);
  expect(fixedOf('waterfall')).toMatchObject({ calls: 9, rounds: 2 });
  expect(fixedOf('slow-ttfb')).toMatchObject({ imageChecks: 0, coldImageChecks: 1, rounds: 1 });
  expect(fixedOf('lost-context').traces).toBe(1);
  expect(fixedOf('missing-index').documents).toBe(0);
  expect(fixedOf('retry-storm').failing).toBeLessThan(1.5);

  // The broken checkout's waits are in the metrics of its own pool, as well as in its traces.
  const waits = async () => {
    const query = 'service=orders&name=db.client.connection.wait_time';
    const { metrics } = (await (
      await fetch(`${inject('stack').urls.inspector}/api/metrics?${query}`)
    ).json()) as any;
    return metrics.find(({ attributes }: any) => /lab/.test(attributes['db.client.connection.pool.name']))
      ?.count;
  };
  await expect.poll(waits).toBeGreaterThan(0);
});
