import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { type Span, toOtlpJson } from '@spanlab/doctor';
import { median } from '@spanlab/labs';
import { repoRoot } from '@spanlab/stack';
import type { BenchOptions, BenchSection } from '../section.js';
import { deep, requests, wide } from './traces.js';

const SPANS = 100_000;
const MOST_SECONDS = 2;
const MOST_GROWTH = 12;

interface Result {
  label: string;
  spans: number;
  megabytes: number;
  seconds: number[];
}

/** Times the whole `spanlab doctor` command, from the start of its process to its end. */
export async function run({ rounds, signal, progress }: BenchOptions): Promise<BenchSection> {
  const dir = await mkdtemp(join(tmpdir(), 'spanlab-doctor-'));
  let serial = 0;
  const prepare = async (
    label: string,
    make: (count: number) => Span[],
    parts = 1,
  ): Promise<Result & { files: string[] }> => {
    const files = Array.from({ length: parts }, () => join(dir, `${serial++}.json`));
    let bytes = 0;
    for (const file of files) {
      await writeFile(file, JSON.stringify(toOtlpJson(make(SPANS))), { signal });
      bytes += (await stat(file)).size;
    }
    return { label, files, spans: SPANS * parts, megabytes: bytes / 1e6, seconds: [] };
  };
  try {
    progress('Doctor: writing the traces');
    const cases = [
      await prepare('Ordinary requests', requests),
      await prepare('Ten times as many, in ten files', requests, 10),
      await prepare('One trace, all siblings', wide),
      await prepare('One trace, a single chain', deep),
    ];
    for (let round = 1; round <= rounds; round++) {
      progress(`Doctor, round ${round} of ${rounds}`);
      for (const { files, spans, seconds } of cases) seconds.push(await time(files, spans, signal));
    }
    return report(cases.map(({ files, ...result }) => result));
  } finally {
    await rm(dir, { recursive: true, force: true });
  }
}

/** A run counts only if it read every span and found the planted fault. */
async function time(files: string[], spans: number, signal: AbortSignal): Promise<number> {
  const startedAt = performance.now();
  const child = spawn(process.execPath, [join(repoRoot, 'packages/cli/dist/main.js'), 'doctor', ...files], {
    signal,
  });
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  const seconds = (performance.now() - startedAt) / 1000;
  if (code !== 1 || !stdout.endsWith(` ${spans.toLocaleString('en')} spans.\n`)) {
    throw new Error(`The doctor exited with ${code}: ${stderr || stdout.slice(-200)}`);
  }
  return seconds;
}

function report(results: Result[]): BenchSection {
  const [base = NaN, tenfold = NaN] = results.map(({ seconds }) => median(seconds));
  const spread = ({ seconds }: Result): { value: number; min: number; max: number } => ({
    value: median(seconds),
    min: Math.min(...seconds),
    max: Math.max(...seconds),
  });
  return {
    id: 'doctor',
    title: 'The doctor',
    method: [
      'The wall time of `spanlab doctor FILE…` in a new process: starting Node, reading OTLP JSON from disk, all rules, and the text report. The spans are generated. An ordinary request has 10, with three to five attributes each and ids in its URLs and one of its queries; every fiftieth is an N+1 of 60.',
    ],
    tables: [
      {
        columns: ['Input', 'Spans', 'MB', 'Median, s', 'Fastest, s', 'Slowest, s'],
        rows: results.map((result) => [
          result.label,
          result.spans,
          result.megabytes,
          ...Object.values(spread(result)),
        ]),
      },
    ],
    charts: [
      {
        title: 'Time to diagnose',
        unit: 's',
        bars: results.map((result) => ({ label: result.label, ...spread(result) })),
      },
    ],
    targets: [
      {
        goal: `100,000 spans in ${MOST_SECONDS} s or less`,
        measured: `${base.toFixed(2)} s`,
        met: base <= MOST_SECONDS,
      },
      {
        goal: `Ten times the spans in at most ${MOST_GROWTH} times the time`,
        measured: `${(tenfold / base).toFixed(1)}×`,
        met: tenfold / base <= MOST_GROWTH,
      },
    ],
    data: results,
  };
}
