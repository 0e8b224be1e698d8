import { afterEach, expect, test, vi } from 'vitest';
// The build, because the benchmark starts its own files as processes.
import { run } from '../../dist/overhead/index.js';
import { makePlan } from './plan.js';
import type { Sample } from './round.js';
import type { SetupId } from './setups.js';
import { costTargets, outageTargets } from './targets.js';

const options = { rounds: 1, signal: new AbortController().signal, progress() {} };

afterEach(() => void vi.unstubAllEnvs());

test('ours and the tuned peer deliver the same two spans a request, and an outage adds up', async () => {
  vi.stubEnv('OVERHEAD_SETUPS', 'ours,tuned');
  vi.stubEnv('OVERHEAD_PARTS', 'plain,outage');
  const { samples, outage } = (await run({ ...options, requests: 100 })).data as any;

  const delivery = ({ setup, routes }: Sample) => [
    setup,
    routes.plain?.spansPerRequest,
    routes.plain?.deliveredPercent,
  ];
  expect(samples.map(delivery)).toEqual([
    ['none', 0, 0],
    ['ours', 2, 100],
    ['tuned', 2, 100],
  ]);
  expect(outage.delivered + outage.dropped).toBe(5000);
});

test('a cost is judged by what it adds to no telemetry, and one lost span misses the target', () => {
  const sample = (setup: SetupId, cpuMicroseconds: number, deliveredPercent = 100) =>
    ({
      setup,
      round: 0,
      startupCpuMilliseconds: 0,
      routes: { plain: { cpuMicroseconds, deliveredPercent } },
    }) as Sample;
  const plan = makePlan(options, { OVERHEAD_PARTS: 'plain' });
  const targets = costTargets(plan, [
    sample('none', 100),
    sample('ours', 140, 99.998),
    sample('tuned', 170),
    sample('stock', 300),
  ]);

  expect(targets.map(({ measured, met }) => [measured, met])).toEqual([
    ['0.20×', true],
    ['0.57×', false],
    ['99.998%', false],
  ]);
});

test('growing memory and uncounted drops miss the outage targets', () => {
  const memory = [30, 30, 32, 40].map((heapMegabytes) => ({ spans: 0, heapMegabytes, rssMegabytes: 0 }));
  const targets = outageTargets({ memory, created: 100, delivered: 10, dropped: 89 });
  expect(targets.map(({ met }) => met)).toEqual([false, false]);
});

test('a size or a name that it does not know is refused', () => {
  expect(() => makePlan({ ...options, requests: 99 }, {})).toThrow('100 to 100000 requests');
  expect(() => makePlan(options, { OVERHEAD_SETUPS: 'theirs' })).toThrow('OVERHEAD_SETUPS has "theirs"');
});
