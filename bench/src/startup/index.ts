import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resetStack } from '@spanlab/stack';
import type { BenchOptions, BenchSection, BenchTable, BenchTarget } from '../section.js';
import { IDLE_SECONDS, measureStart, type Start } from './measure.js';

const MOST_SECONDS = 20;
const MOST_MEGABYTES = 1500;

/** Measures how soon a built `npm start` is ready, and how much memory it holds when idle. */
export async function run({
  rounds,
  players = 500,
  items = 200_000,
  signal,
  progress,
}: BenchOptions): Promise<BenchSection> {
  const dir = await mkdtemp(join(tmpdir(), 'spanlab-startup-'));
  await chmod(dir, 0o711); // Under root, PostgreSQL's user must pass through.
  const settings = {
    SPANLAB_DIR: dir,
    SEED_PLAYERS: String(players),
    SEED_ITEMS: String(items),
    DATABASE_URL: undefined,
    MONGODB_URI: undefined,
    OTEL_EXPORTER_OTLP_ENDPOINT: undefined,
    SENTRY_DSN: undefined,
  };
  const starts: Start[] = [];
  try {
    for (let round = 1; round <= rounds; round++) {
      progress(`Start-up, round ${round} of ${rounds}`);
      starts.push(await measureStart(settings, signal));
    }
  } finally {
    await resetStack(dir);
    await rm(dir, { recursive: true, force: true });
  }
  return report(starts, `${players.toLocaleString('en')} players and ${items.toLocaleString('en')} items`);
}

function report(starts: Start[], seed: string): BenchSection {
  const totalOf = (start: Start): number =>
    Object.values(start.megabytes).reduce((sum, part) => sum + part, 0);
  const slowest = Math.max(...starts.map(({ seconds }) => seconds));
  const largest = Math.max(...starts.map(totalOf));
  const largestResident = Math.max(...starts.map(({ residentMegabytes }) => residentMegabytes));
  const parts = Object.keys(starts[0]?.megabytes ?? {}).map((label) => {
    const values = starts.map(({ megabytes }) => Math.round(megabytes[label] ?? 0));
    return { label, min: Math.min(...values), max: Math.max(...values) };
  });
  parts.sort((a, b) => b.max - a.max);

  const tables: BenchTable[] = [
    {
      columns: ['Start', 'Ready after, s', 'Idle memory, MB', 'Sum of RSS, MB'],
      rows: starts.map((start, index) => [
        index ? `Restart ${index}` : 'First',
        start.seconds,
        Math.round(totalOf(start)),
        Math.round(start.residentMegabytes),
      ]),
    },
    {
      title: 'Idle memory by part',
      columns: ['Part', 'Least, MB', 'Most, MB'],
      rows: parts.map(({ label, min, max }) => [label, min, max]),
    },
  ];
  const targets: BenchTarget[] = [
    {
      goal: `Ready within ${MOST_SECONDS} s, every time`,
      measured: `${slowest.toFixed(1)} s`,
      met: slowest <= MOST_SECONDS,
    },
    {
      goal: 'Idles under 1.5 GB',
      measured: `${(largest / 1000).toFixed(2)} GB (${(largestResident / 1000).toFixed(2)} GB as a sum of RSS)`,
      met: largest < MOST_MEGABYTES,
    },
  ];
  return {
    id: 'startup',
    title: 'Start-up and idle memory',
    summary: [
      {
        measure: '`npm start`',
        result: `Ready in ${slowest.toFixed(1)} s, ${(largest / 1000).toFixed(2)} GB when idle`,
        targets,
      },
    ],
    method: [
      `The time from running \`npm start\` in a built checkout until it prints its URLs. The first start also creates both databases and seeds ${seed}; later starts reuse that data.`,
      `Memory covers npm and every process under it, ${IDLE_SECONDS} s after it is ready. The processes share Node's program and PostgreSQL's buffers, so the target uses Linux's proportional size (PSS), which counts a shared page once. The sum of resident sizes (RSS) counts it once for each process. Outside Linux, both columns show RSS.`,
    ],
    tables,
    pageTables: tables,
    charts: [{ title: 'Idle memory', unit: 'MB', bars: parts.map((part) => ({ ...part, value: part.max })) }],
    targets,
    data: { starts },
  };
}
