import { compare, diagnosisOf, InputError, setupDiagnosisOf } from '@spanlab/doctor';
import { formatComparison, printable } from '@spanlab/doctor/report';
import { readInputs } from './inputs.js';

import { HELP, type Options, readOptions } from './options.js';
import { conclude, concludeTraces } from './output.js';
import { endProgress } from './progress.js';

const MODES: Record<Options['mode'], (options: Options) => number | Promise<number>> = {
  diagnose: runDiagnosis,
  setup: runSetup,
  compare: runComparison,
  listen: async (options) => (await import('./listen.js')).listen(options),
  wrap: async (options) => (await import('./wrap/run.js')).runCommand(options),
  help() {
    console.log(HELP);
    return 0;
  },
};

export async function run(args: string[]): Promise<number> {
  try {
    const options = await readOptions(args);
    return await MODES[options.mode](options);
  } catch (error) {
    endProgress();
    // Left to Node, a crash would exit with 1, which here means findings.
    console.error(
      error instanceof InputError
        ? `spanlab doctor: ${printable(error.message, 1000).replace(/(?<![.?])$/, '.')}`
        : error,
    );
    return 2;
  }
}

async function runDiagnosis(options: Options): Promise<number> {
  const { inputs, diagnosis } = options;
  if (inputs.length === 0 && process.stdin.isTTY)
    throw new InputError('name a file or a URL, or a command after --. See --help');
  const input = await readInputs(inputs.length > 0 ? inputs : ['-']);
  const { findings, skipped } = diagnosisOf(input, { ...diagnosis, nowMs: input.nowMs });
  return concludeTraces({ findings, skipped: [...input.skipped, ...skipped] }, input, options);
}

async function runSetup(options: Options): Promise<number> {
  const document = await setupDiagnosisOf(options.inputs[0] ?? '.', process.env, options.diagnosis);
  return conclude({ document, spans: [], scope: 'the packages and the OTEL_* settings' }, options);
}

async function runComparison(options: Options): Promise<number> {
  const before = await readInputs(options.inputs.slice(0, 1));
  const after = await readInputs(options.inputs.slice(1));
  const comparison = compare(before, after, { ...options.diagnosis, nowMs: after.nowMs ?? before.nowMs });
  return conclude(
    {
      document: { ...comparison, skipped: [...before.skipped, ...after.skipped] },
      spans: after.spans,
      scope: 'the second input, and not in the first',
      text: (findings, layout) => formatComparison({ ...comparison, findings }, after.spans, layout),
    },
    options,
  );
}
