import path from 'node:path';
import type { Lab } from '@spanlab/labs';
import { Command, Option } from 'commander';

export interface LabRequest {
  action: 'list' | 'run' | 'check' | 'watch' | 'restore';
  labs: Lab[];
  all: boolean;
  json: boolean;
  file?: string;
  stackFile?: string;
}

interface Flags {
  all?: true;
  json?: true;
  check?: true;
  watch?: true;
  restore?: true;
  file?: string;
  stack?: string;
}

/** Throws a CommanderError after printing the help or a mistake in the options. */
export function parseRequest(args: string[], catalogue: Lab[]): LabRequest {
  const command = new Command('spanlab lab')
    .description('Runs the broken and fixed versions of labs, and compares them. With no id, lists them.')
    .argument('[ids...]', 'the labs to run')
    .option('--all', 'every lab')
    .option('--json', 'print one JSON document')
    .addOption(
      new Option('--check', "grade your edit of the lab's broken file").conflicts(['all', 'restore']),
    )
    .addOption(new Option('--watch', 'grade it now, and again at each save').conflicts(['all', 'restore']))
    .option('--file <path>', 'with --check or --watch: grade this file in place of the broken file')
    .option('--restore', 'put the broken file back, and keep your edit in .spanlab/edits')
    .option(
      '--stack <path>',
      'the stack.json of a running stack (default: that of "npm start", or a new stack)',
    )
    .exitOverride()
    .parse(args, { from: 'user' });
  const { all, json = false, check, watch, restore, file, stack } = command.opts<Flags>();
  const grading = watch ? 'watch' : check && 'check';
  const ids = [...new Set(command.args)];

  if (all && ids.length > 0) throw new Error('Give lab ids or --all, not both.');
  if (grading && ids.length !== 1)
    throw new Error(`--${grading} grades one lab: npm run lab -- n-plus-one --${grading}`);
  if (restore && !all && ids.length === 0) throw new Error('--restore needs lab ids, or --all.');
  if (file !== undefined && !grading) throw new Error('--file goes with --check or --watch.');

  const labs = ids.length === 0 ? catalogue : ids.map((id) => findLab(id, catalogue));
  const action = grading ?? (restore ? 'restore' : all || ids.length > 0 ? 'run' : 'list');
  return { action, labs, all: all === true, json, file: fromCaller(file), stackFile: fromCaller(stack) };
}

function findLab(id: string, catalogue: Lab[]): Lab {
  const lab = catalogue.find((candidate) => candidate.id === id);
  if (lab) return lab;
  const known = catalogue.map((candidate) => candidate.id).join(', ');
  throw new Error(`There is no lab ${JSON.stringify(id.slice(0, 80))}. The labs are ${known}.`);
}

/** `npm run` moves to the repository's root, and names the folder that it was called in. */
function fromCaller(file: string | undefined): string | undefined {
  return file === undefined ? undefined : path.resolve(process.env.INIT_CWD ?? '', file);
}
