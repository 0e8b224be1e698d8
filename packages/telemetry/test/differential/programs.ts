import * as fc from 'fast-check';
import { App, PRELOAD, project } from '../support/app.js';

/** Set `DIFFERENTIAL_SEED` to try other programs. */
const seed = Number(process.env.DIFFERENTIAL_SEED ?? 1);

export function generate<T>(arbitrary: fc.Arbitrary<T>, count: number): Promise<T[]> {
  return fc.sample(fc.noBias(arbitrary), { seed, numRuns: count });
}

export const anyOf = fc.constantFrom;
export const someOf = (most: number, ...choices: string[]) => fc.subarray(choices, { maxLength: most });

/** What every program begins with. `attempt` makes a refusal part of the output. */
export const PRELUDE = `import { once } from 'node:events';
  import { Readable, pipeline } from 'node:stream';
  const log = (...words) => console.log(words.map((word) => JSON.stringify(word)).join(' '));
  const attempt = (step) => { try { step(); } catch (error) { log('threw', error.code ?? error.message); } };
  const turn = () => new Promise(setImmediate);`;

/** The values that an app gives to the headers that we also send. They must always arrive. */
export const OWN_TRACEPARENT = `00-${'a'.repeat(32)}-${'b'.repeat(16)}-01`;

/** Every form in which Node takes headers, from a list of pairs. */
export const HEADER_FORMS = {
  object: (pairs: unknown[][]) => JSON.stringify(Object.fromEntries(pairs)),
  bare: (pairs: unknown[][]) =>
    `Object.assign(Object.create(null), ${JSON.stringify(Object.fromEntries(pairs))})`,
  frozen: (pairs: unknown[][]) => `Object.freeze(${JSON.stringify(Object.fromEntries(pairs))})`,
  flat: (pairs: unknown[][]) => `Object.freeze(${JSON.stringify(pairs.flat())})`,
  pairs: (pairs: unknown[][]) => JSON.stringify(pairs),
  odd: (pairs: unknown[][]) => JSON.stringify([...pairs.flat(), 'odd']),
};

export function headersIn(
  forms: (keyof typeof HEADER_FORMS)[],
  choices: unknown[][],
  always: unknown[][] = [],
) {
  return fc
    .tuple(anyOf(...forms), fc.shuffledSubarray(choices, { maxLength: 4 }))
    .map(([form, pairs]) => HEADER_FORMS[form]([...always, ...pairs]));
}

export interface Observed {
  wire: unknown;
  stdout: string[];
  stderr: string[];
  ended: number | string;
}

/** Runs a program without the preload and with it. `drive` plays the other side, and returns what it saw. */
export async function runBothWays(code: string, drive: (app: App) => Promise<unknown>) {
  const cwd = project({ 'main.js': code });
  const run = async (flags: string[]) => {
    const app = await App.start({ cwd, args: [...flags, 'main.js'], env: { OTEL_LOG_LEVEL: 'warn' } });
    const wire = await drive(app);
    const ended = await app.ended;
    const stdout = app.stdout.replace(/port \d+/g, 'port').split('\n');
    // Our frames may be in a stack.
    const stderr = app.stderr
      .replace(/node:\d+/g, 'node')
      .split('\n')
      .filter((line) => !/^\s+at /.test(line));
    return { observed: { wire, stdout, stderr, ended } satisfies Observed, collector: app.collector };
  };
  const [plain, traced] = await Promise.all([run([]), run(PRELOAD)]);
  return { plain: plain.observed, traced: traced.observed, spans: traced.collector.spans };
}
