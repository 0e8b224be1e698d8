import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { whyUnsupported } from './platform.js';
import { root, run, SetupError, step } from './run.js';

export const BUNDLE = join(root, 'dist/cli.js');
export const SOURCES = join(root, 'dist/sources.tgz');
const COPY = resolve('spanlab');
const COPY_ENTRY = join(COPY, 'scripts/spanlab.js');

/** The commands that need the whole project. The bundle answers the rest, with nothing more to install. */
const PROJECT_COMMANDS = ['start', 'reset', 'lab'];

/**
 * Runs the command from an installed package, which holds what `pack.js` made.
 *
 * @param {string[]} args
 * @returns {Promise<number | undefined>}
 */
export async function runFromPackage(args) {
  if (!existsSync(BUNDLE)) {
    throw new SetupError(
      'This package was made with scripts switched off. Install it again without --ignore-scripts.',
    );
  }
  const wantsHelp = args[0] === 'help' || args.includes('--help') || args.includes('-h');
  if (args.slice(0, args[0] === 'help' ? 2 : 1).some((word) => PROJECT_COMMANDS.includes(word))) {
    if (!wantsHelp || (existsSync(COPY_ENTRY) && !whyUnsupported()))
      return run(process.execPath, [await editableCopy(), ...args]);
    // Their options are in the project, and a question should not install it. The overview says as much.
    process.argv.splice(2, Infinity, 'help');
  }
  await import(pathToFileURL(BUNDLE).href);
  return undefined;
}

/** Lays out the project in ./spanlab, once: labs are for editing, and node_modules is no place for that. */
async function editableCopy() {
  if (existsSync(COPY_ENTRY)) return COPY_ENTRY;
  if (existsSync(COPY)) {
    throw new SetupError(
      `${COPY} exists and is not a copy of Spanlab. Move it, or run this in another folder.`,
    );
  }
  console.error(`Laying out an editable copy in ${COPY}. Later runs use it as it is, with your edits.`);
  const draft = mkdtempSync(`${COPY}-`);
  try {
    await step('The sources could not be unpacked.', 'tar', ['-xzof', SOURCES, '-C', draft]);
    renameSync(join(draft, 'spanlab'), COPY);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return COPY_ENTRY;
}
