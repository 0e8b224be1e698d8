import path from 'node:path';
import { type Lab, MAX_CONNECTIONS, MAX_REQUESTS, repositoryRoot } from '@spanlab/labs';
import { Command, InvalidArgumentError } from 'commander';
import type { BenchOptions } from './section.js';
import { SECTION_IDS, type SectionId } from './sections.js';

export type Sizes = Omit<BenchOptions, 'signal' | 'progress'>;

export interface BenchRequest {
  labs: Lab[];
  sections: SectionId[];
  sizes: Sizes;
  json: boolean;
  /** The folder for the JSON and HTML reports. */
  out: string;
  /** The Markdown page whose sections this run replaces. */
  page?: string;
}

interface Flags extends Partial<Sizes> {
  all?: true;
  json?: true;
  out?: string;
  docs?: string | boolean;
}

export const DEFAULT_ROUNDS = 3;

/** Throws a CommanderError after printing the help or a mistake. */
export function parseRequest(args: string[], catalogue: Lab[]): BenchRequest {
  const labIds = catalogue.map((lab) => lab.id);
  const command = new Command('npm run bench --')
    .description(
      'Measures broken against fixed, and what the telemetry costs. With no name, runs every lab that has a benchmark.',
    )
    .argument('[names...]', `a lab's id, "labs" for all of them, or ${SECTION_IDS.join(', ')}`)
    .option('--all', 'every lab and every other section')
    .option('--rounds <n>', `interleaved rounds, 1 to 20 (default: ${DEFAULT_ROUNDS})`, upTo(20))
    .option('--requests <n>', `requests for each side in a round, 1 to ${MAX_REQUESTS}`, upTo(MAX_REQUESTS))
    .option('--connections <n>', `1 to ${MAX_CONNECTIONS}`, upTo(MAX_CONNECTIONS))
    .option('--players <n>', 'seeded players, 1 to 10000 (default: 500)', upTo(10_000))
    .option('--items <n>', 'seeded items, 1 to 1000000 (default: 200000)', upTo(1_000_000))
    .option('--seconds <n>', 'the length of the soak, 1 to 86400', upTo(86_400))
    .option('--json', 'print the JSON report, and nothing else')
    .option('--out <folder>', 'where the JSON and HTML reports go (default: reports)')
    .option('--docs [file]', 'write the figures into docs/benchmarks.md, or into this file')
    .option('--no-docs', 'leave docs/benchmarks.md alone (the default)')
    .exitOverride()
    .parse(args, { from: 'user' });
  const { all, json = false, out, docs, ...sizes } = command.opts<Flags>();

  const known = ['labs', ...labIds, ...SECTION_IDS];
  const unknown = command.args.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    command.error(
      `There is no benchmark ${JSON.stringify(unknown.slice(0, 80))}. Pick from ${known.join(', ')}.`,
    );
  }
  if (all && command.args.length > 0) command.error('Give names or --all, not both.');
  const names = all ? known : command.args.length > 0 ? command.args : ['labs'];

  const published = path.join(repositoryRoot, 'docs/benchmarks.md');
  return {
    labs: catalogue.filter(
      (lab) => (names.includes('labs') && lab.benchmark) || command.args.includes(lab.id),
    ),
    sections: SECTION_IDS.filter((id) => names.includes(id)),
    sizes: { rounds: DEFAULT_ROUNDS, ...sizes },
    json,
    out: out === undefined ? path.join(repositoryRoot, 'reports') : fromCaller(out),
    page: typeof docs === 'string' ? fromCaller(docs) : docs ? published : undefined,
  };
}

function upTo(max: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from 1 to ${max}.`);
  };
}

/** `npm run` moves to the repository's root, and names the folder that it was called in. */
function fromCaller(file: string): string {
  return path.resolve(process.env.INIT_CWD ?? '', file);
}
