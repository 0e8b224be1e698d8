import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { median } from '@spanlab/labs';
import { repoRoot } from '@spanlab/stack';
import type { BenchOptions, BenchSection, BenchTable, BenchTarget } from '../section.js';
import { type TraceFile, writeInputs } from './files.js';

const MOST_SECONDS = 2;
const MOST_GROWTH = 12;
const MOST_MEGABYTES = 1000;
const MOST_OF_BASELINE = 0.75;
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

interface Result extends Omit<TraceFile, 'file'> {
  seconds: number[];
  peakMegabytes: number[];
}

/** Times the whole `spanlab doctor` command, from the start of its process to its end. */
export async function run({ rounds, signal, progress }: BenchOptions): Promise<BenchSection> {
  const dir = await mkdtemp(join(tmpdir(), 'spanlab-doctor-'));
  try {
    progress('Doctor: writing the traces');
    const inputs = (await writeInputs(dir, signal)).map((input) => ({ ...input, checkout: repoRoot }));
    const checkout = process.env.DOCTOR_BASELINE;
    if (checkout && inputs[0])
      inputs.push({ ...inputs[0], label: 'Ordinary requests, by the baseline checkout', checkout });
    const cases = inputs.map((input) => ({
      ...input,
      seconds: [] as number[],
      peakMegabytes: [] as number[],
    }));
    for (let round = 1; round <= rounds; round++) {
      progress(`Doctor, round ${round} of ${rounds}`);
      for (const one of cases) await measure(one, signal);
    }
    return report(
      cases.map(({ file, checkout, ...result }) => result),
      Boolean(checkout),
    );
  } finally {
    await rm(dir, { recursive: true, force: true });
  }
}

/** A run counts only if it read every span and found the planted fault. */
async function measure(
  result: Result & { file: string; checkout: string },
  signal: AbortSignal,
): Promise<void> {
  const command = join(result.checkout, 'packages/cli/dist/main.js');
  const startedAt = performance.now();
  const child = spawn(process.execPath, ['--import', PRINT_PEAK, command, 'doctor', result.file], { signal });
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  result.seconds.push((performance.now() - startedAt) / 1000);
  if (code !== 1 || !stdout.endsWith(` ${result.spans.toLocaleString('en')} spans.\n`)) {
    throw new Error(`The doctor exited with ${code}: ${stderr || stdout.slice(-200)}`);
  }
  result.peakMegabytes.push((Number(stderr) * 1024) / 1e6);
}

function report(results: Result[], hasBaseline: boolean): BenchSection {
  const medians = results.map(({ seconds }) => median(seconds));
  const [base = NaN] = medians;
  const tenfold = Math.max(...medians.slice(1, 3));
  const peak = Math.max(...results.flatMap(({ peakMegabytes }) => peakMegabytes));
  const ofBaseline = base / (medians.at(-1) ?? NaN);
  const againstBaseline = {
    goal: `At most ${MOST_OF_BASELINE}× the time of the baseline checkout`,
    measured: `${ofBaseline.toFixed(2)}×`,
    met: ofBaseline <= MOST_OF_BASELINE,
  };
  const spread = ({ seconds }: Result): { value: number; min: number; max: number } => ({
    value: median(seconds),
    min: Math.min(...seconds),
    max: Math.max(...seconds),
  });
  const tables: BenchTable[] = [
    {
      columns: ['Input', 'Spans', 'MB', 'Median, s', 'Fastest, s', 'Slowest, s', 'Peak RSS, MB'],
      rows: results.map((result) => [
        result.label,
        result.spans,
        result.megabytes,
        ...Object.values(spread(result)),
        Math.max(...result.peakMegabytes),
      ]),
    },
  ];
  const targets: BenchTarget[] = [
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
    {
      goal: 'A million spans in under 1 GB',
      measured: `${Math.round(peak)} MB`,
      met: peak < MOST_MEGABYTES,
    },
    ...(hasBaseline ? [againstBaseline] : []),
  ];
  return {
    id: 'doctor',
    title: 'The doctor',
    summary: [{ measure: 'Doctor: 100,000 spans', result: `${base.toFixed(2)} s`, targets }],
    method: [
      'The wall time of `spanlab doctor FILE` in a new process: starting Node, reading OTLP JSON from disk, all rules, and the text report. The spans are generated. An ordinary request has 10 spans of three to five attributes, with ids in its URLs and in one query. Every fiftieth request is an N+1 of 60 queries.',
    ],
    tables,
    pageTables: [
      {
        columns: ['Input', 'Spans', 'MB', 'Median, s', 'Peak RSS, MB'],
        rows: results.map(({ label, spans, megabytes, seconds, peakMegabytes }) => [
          label,
          spans,
          megabytes,
          median(seconds),
          Math.max(...peakMegabytes),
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
    targets,
    notes: ['`DOCTOR_BASELINE` names another built checkout, whose doctor is timed in the same rounds.'],
    data: results,
  };
}
