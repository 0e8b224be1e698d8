import { once } from 'node:events';
import { constants } from 'node:os';
import { diagnosisOf, InputError, type Skipped } from '@spanlab/doctor';
import { counted } from '@spanlab/doctor/report';
import spawn from 'cross-spawn';
import type { Options } from '../options.js';
import { concludeTraces } from '../output.js';
import { startReceiver } from '../receiver.js';
import { environmentFor } from './environment.js';
import { whySilent } from './silence.js';

const MAX_TRACES = 20_000;
/** The buffer's pages are taken only as they are filled. */
const ROOM = { INSPECTOR_MAX_MB: '900', INSPECTOR_MAX_TRACES: '100000', INSPECTOR_MAX_UPLOAD_MB: '64' };
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs the command with its telemetry sent here, and reports when it ends. */
export async function runCommand(options: Options): Promise<number> {
  const receiver = await startReceiver('127.0.0.1', 0, ROOM);
  try {
    const code = await run(options, environmentFor(receiver.url, process.env));
    const [telemetry, stats] = await Promise.all([receiver.newest(MAX_TRACES), receiver.stats()]);
    if (telemetry.spans.length === 0) {
      console.error(`\nspanlab doctor: no spans arrived. ${whySilent(options.inputs, stats)}`);
      return code || 2;
    }
    const { rules, complete } = options.diagnosis;
    const { findings, skipped } = diagnosisOf(telemetry, {
      ...options.diagnosis,
      // A process that failed or was killed may have taken spans with it.
      complete: complete || code === 0,
    });
    const missed = stats.received.spans - telemetry.spans.length;
    const all = [...(missed > 0 ? [tooMany(missed)] : []), ...skipped];
    if (!options.isStdoutTaken) console.log();
    // Tests seldom name their service.
    const named = findings.filter(({ rule }) => rule !== 'unknown-service' || rules?.[rule]);
    const verdict = await concludeTraces({ findings: named, skipped: all }, telemetry, options);
    return code || verdict;
  } finally {
    await receiver.stop();
  }
}

function tooMany(count: number): Skipped {
  const reason = `${counted(count, 'span')} beyond the newest ${counted(MAX_TRACES, 'trace')} or 450 MB. Run fewer tests at a time.`;
  return { id: 'too-many', rules: [], count, reason };
}

/** Resolves to the exit code, as a shell gives it. */
async function run(
  { inputs: [program = '', ...args], isStdoutTaken }: Options,
  env: NodeJS.ProcessEnv,
): Promise<number> {
  const child = spawn(program, args, {
    env,
    stdio: ['inherit', isStdoutTaken ? process.stderr : 'inherit', 'inherit'],
  });
  // A terminal has sent its Ctrl-C to the command too, and many take a second one as "stop at once".
  // On Windows every signal comes from the console, and passing one on would kill the command outright.
  const pass = (signal: NodeJS.Signals): void =>
    void (process.platform === 'win32' || (signal === 'SIGINT' && process.stdin.isTTY) || child.kill(signal));
  for (const signal of SIGNALS) process.on(signal, pass);
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      `${program}: ${code === 'ENOENT' ? 'there is no such command' : `it cannot be run (${code})`}`,
    );
  } finally {
    for (const signal of SIGNALS) process.off(signal, pass);
  }
}
