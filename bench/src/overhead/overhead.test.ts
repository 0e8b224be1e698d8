import { afterEach, expect, test, vi } from 'vitest';
// The build, because the benchmark starts its own files as processes.
import { run } from '../../dist/overhead/index.js';
import { makePlan } from './plan.js';
import type { Sample } from './round.js';
import type { SetupId } from './setups.js';
import { deliveryTargets, outageTargets, ratioTargets } from './targets.js';

const options = { rounds: 1, signal: new AbortController().signal, progress() {} };

afterEach(() => void vi.unstubAllEnvs());

test('ours and the tuned peer deliver every span at one offered rate, and an outage adds up', async () => {
  vi.stubEnv('OVERHEAD_SETUPS', 'ours,sampled,tuned');
  const { samples, outage } = (await run({ ...options, requests: 100 })).data as {
    samples: Sample[];
    outage: any;
  };

  const delivery = ({ setup, routes }: Sample) => [
    setup,
    routes.plain?.deliveredPercent,
    routes.database?.deliveredPercent,
  ];
  const aFew = expect.toSatisfy((percent: number) => percent < 40);
  expect(samples.map(delivery)).toEqual([
    ['none', 0, 0],
    ['ours', 100, 100],
    ['sampled', aFew, aFew],
    ['tuned', 100, 100],
  ]);
  expect(new Set(samples.map(({ routes }) => routes.plain?.paced.rate)).size).toBe(1);
  for (const start of samples.flatMap(({ starts }) => starts)) {
    expect(start.firstExportCpuMilliseconds).toBeGreaterThan(start.cpuMilliseconds);
  }
  expect(outage.delivered + outage.dropped).toBe(5000);
});

test('a cost is judged by what it adds to no telemetry, and one lost span misses the target', () => {
  const sample = (setup: SetupId, cpuMicroseconds: number, starts: number[], deliveredPercent = 100) => {
    const route = { cpuMicroseconds, deliveredPercent };
    const timed = starts.map((cpuMilliseconds) => ({ cpuMilliseconds }));
    return { setup, round: 0, starts: timed, routes: { plain: route, database: route } } as Sample;
  };
  const plan = makePlan(options, {});
  const samples = [
    sample('none', 100, [800, 900, 800]),
    sample('ours', 130, [952, 1052, 2000], 99.998),
    sample('tuned', 160, [1000]),
    sample('stock', 300, [3840]),
    sample('datadog', 200, [901, 1001, 901]),
  ];
  const targets = [
    ...(['plain', 'database', 'startup'] as const).flatMap((cost) => ratioTargets(plan, samples, cost)),
    ...deliveryTargets(plan, samples),
  ];

  expect(targets.map(({ measured, met }) => [measured, met])).toEqual([
    ['0.15× stock', true],
    ['0.50× tuned', false],
    ['0.05× stock', true],
    ['1.505× dd-trace', false],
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
