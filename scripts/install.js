import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { whyUnsupported } from './platform.js';
import { root, SetupError, step } from './run.js';

const NODE = join(root, 'node_modules/node/bin/node');
const FLAGS = ['--include=dev', '--include=optional', '--loglevel=error'];

/** Installs the packages unless they match the lock file already. */
export async function installPackages() {
  const installed = lockedPackages('node_modules/.package-lock.json');
  if (installed && matches(lockedPackages('package-lock.json'), installed)) return;
  // The one install script that is allowed fetches Node 24, which the doctor does without.
  const withNode = !whyUnsupported();
  console.error(
    `Installing packages${withNode ? ' and Node 24' : ''} from the npm registry. The first time takes a minute or two.`,
  );
  // `npm ci` would empty node_modules first, under whatever runs from it.
  const command =
    installed || !existsSync(join(root, 'package-lock.json')) ? ['install', '--no-save'] : ['ci'];
  await npm('The install failed, as npm explains above. Fix that and run this again.', [
    ...command,
    ...(withNode ? [] : ['--ignore-scripts']),
  ]);
}

/**
 * On Windows npm is a batch file, which only cmd can run.
 *
 * @param {string} failure
 * @param {string[]} args Plain words, which need no quotes.
 */
function npm(failure, args) {
  return process.platform === 'win32'
    ? step(failure, process.env.ComSpec ?? 'cmd.exe', ['/d', '/c', 'npm', ...args, ...FLAGS])
    : step(failure, 'npm', [...args, ...FLAGS]);
}

/** @returns {Promise<string>} The path of the Node 24 that is among the packages, once they are installed. */
export async function install() {
  await installPackages();
  if (!existsSync(NODE)) {
    console.error('Installing Node 24 from the npm registry.');
    await npm('Node 24 could not be installed, as npm explains above.', ['rebuild', 'node']);
  }
  if (existsSync(NODE)) return NODE;
  if (parseInt(process.versions.node) >= 24) return process.execPath;
  throw new SetupError(
    'npm is set to skip the script that installs Node 24. Run "npm rebuild node --ignore-scripts=false", or use Node 24.',
  );
}

/** @typedef {Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>} Packages */

/**
 * @param {string} file
 * @returns {Packages | undefined}
 */
function lockedPackages(file) {
  try {
    return JSON.parse(readFileSync(join(root, file), 'utf8')).packages;
  } catch {
    return undefined;
  }
}

/**
 * Compares with npm's own record, which it writes last. So an install that the user ran counts, and one that was
 * cut short does not. An optional package may be absent: most are for other systems.
 *
 * @param {Packages | undefined} wanted
 * @param {Packages} installed
 */
function matches(wanted, installed) {
  return Object.entries(wanted ?? {}).every(([path, { version, optional }]) => {
    if (!path.includes('node_modules/')) return true;
    return installed[path] ? installed[path].version === version : optional;
  });
}
