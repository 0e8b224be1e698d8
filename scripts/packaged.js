import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, run, SetupError, step } from './run.js';

export const BUNDLE = join(root, 'dist/cli.js');
export const SOURCES = join(root, 'dist/sources.tgz');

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
  if (!PROJECT_COMMANDS.includes(args[0] ?? '') || args.includes('--help') || args.includes('-h')) {
    await import(pathToFileURL(BUNDLE).href);
    return undefined;
  }
  return run(process.execPath, [await editableCopy(), ...args]);
}

/** Lays out the project in ./spanlab, once: labs are for editing, and node_modules is no place for that. */
async function editableCopy() {
  const folder = resolve('spanlab');
  const entry = join(folder, 'scripts/spanlab.js');
  if (existsSync(entry)) return entry;
  if (existsSync(folder)) {
    throw new SetupError(
      `${folder} exists and is not a copy of Spanlab. Move it, or run this in another folder.`,
    );
  }
  console.error(`Laying out an editable copy in ${folder}. Later runs use it as it is, with your edits.`);
  const draft = mkdtempSync(`${folder}-`);
  try {
    await step('The sources could not be unpacked.', 'tar', ['-xzof', SOURCES, '-C', draft]);
    renameSync(join(draft, 'spanlab'), folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return entry;
}
