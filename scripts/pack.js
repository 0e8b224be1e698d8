// npm's `prepare`: makes what the installed package holds, for `npm pack` and for an install from git.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { bundle } from './bundle.js';
import { installPackages } from './install.js';
import { SOURCES } from './packaged.js';
import { exitWith, root, step } from './run.js';

/** One archive, because npm leaves the lock file, .npmrc and .gitignore out of a package. */
async function archiveSources() {
  const scratch = mkdtempSync(join(tmpdir(), 'spanlab-pack-'));
  try {
    cpSync(root, join(scratch, 'spanlab'), { recursive: true, filter: isSource() });
    const env = { COPYFILE_DISABLE: '1' }; // Else macOS adds a `._` file for each one.
    // The tar of Git for Windows takes the `C:` of a full path for a host.
    const args = ['-czf', relative(root, SOURCES), '-C', scratch, 'spanlab'];
    await step('The sources could not be archived.', 'tar', args, env);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Reads .gitignore, whose lines are a name or `*.suffix`. Git itself may be absent, as in an editable copy. */
function isSource() {
  const lines = readFileSync(join(root, '.gitignore'), 'utf8').split(/\r?\n/);
  const patterns = ['.git', ...lines.map((line) => line.replace(/\/$/, ''))];
  return (/** @type {string} */ path) => {
    const name = basename(path);
    const ignored = patterns.some((it) => (it.startsWith('*') ? name.endsWith(it.slice(1)) : name === it));
    return path === root || !ignored;
  };
}

await exitWith(async () => {
  // npm also runs `prepare` after `npm ci`, and for each `npx spanlab` in a checkout. Neither makes a package.
  if (['ci', 'exec'].includes(process.env.npm_command ?? '')) return 0;
  if (['pack', 'publish'].includes(process.env.npm_command ?? '')) await installPackages();
  // An install of one workspace, or without the dev dependencies.
  if (!existsSync(join(root, 'node_modules/esbuild'))) return 0;
  await bundle();
  await archiveSources();
  return 0;
});
