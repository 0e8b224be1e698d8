import { checkSetup, compare, diagnose, InputError } from '@spanlab/doctor';
import { formatComparison, formatFindings, printable, tally } from '@spanlab/doctor/report';
import { readInputs } from './inputs.js';
import { listen } from './listen.js';
import { HELP, type Options, readOptions } from './options.js';
import { conclude, concludeTraces } from './output.js';

const MODES: Record<Options['mode'], (options: Options) => number | Promise<number>> = {
  diagnose: runDiagnosis,
  setup: runSetup,
  compare: runComparison,
  listen,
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
  if (inputs.length === 0 && process.stdin.isTTY) throw new InputError('name a file or a URL. See --help');
  const input = await readInputs(inputs.length > 0 ? inputs : ['-']);
  return concludeTraces(diagnose(input, { ...diagnosis, nowMs: input.nowMs }), input, options);
}

async function runSetup(options: Options): Promise<number> {
  const findings = await checkSetup(options.inputs[0] ?? '.', process.env, options.diagnosis);
  const total = `${tally(findings)} in the packages and the OTEL_* settings.\n`;
  return conclude({ findings }, (layout) => formatFindings(findings, [], layout) + total, options);
}

async function runComparison(options: Options): Promise<number> {
  const before = await readInputs(options.inputs.slice(0, 1));
  const after = await readInputs(options.inputs.slice(1));
  const comparison = compare(before, after, { ...options.diagnosis, nowMs: after.nowMs ?? before.nowMs });
  return conclude(comparison, (layout) => formatComparison(comparison, after.spans, layout), options);
}
