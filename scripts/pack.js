// npm's `prepare`: makes what the installed package holds, for `npm pack` and for an install from git.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { install } from './install.js';
import { BUNDLE, SOURCES } from './packaged.js';
import { exitWith, root, step } from './run.js';

/** CommonJS packages require Node's own modules. */
const REQUIRE = {
  js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
};

/** The command line with the doctor in it, and the inspector for `doctor --listen`. They need no other package. */
async function bundle() {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: { cli: 'packages/cli/src/main.ts', inspector: 'packages/cli/src/doctor/inspector.ts' },
    outdir: dirname(BUNDLE),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    logLevel: 'error',
    banner: REQUIRE,
    plugins: [
      {
        name: 'workspaces',
        setup({ onResolve }) {
          onResolve({ filter: /^@spanlab\/(doctor|problem|receiver)/ }, ({ path }) => ({
            path: join(root, path.replace(/^@spanlab\/(\w+)/, 'packages/$1/src'), 'index.ts'),
          }));
          onResolve({ filter: /^\.\/(start|reset|lab)\/command\.js$/ }, () => ({ external: true }));
        },
      },
    ],
  });
}

/** What `doctor --` preloads into Node: the file that decides, and the telemetry package with the two files that it runs apart. */
async function bundlePreload() {
  const { build } = await import('esbuild');
  const telemetry = 'packages/telemetry/src';
  const entryPoints = {
    preload: 'packages/cli/src/doctor/wrap/preload.cts',
    'telemetry/register': `${telemetry}/register-cjs.cts`,
    'telemetry/own-file': `${telemetry}/own-file.cts`,
  };
  const shared = { absWorkingDir: root, outdir: dirname(BUNDLE), bundle: true, target: 'node20' };
  await build({
    ...shared,
    entryPoints,
    platform: 'node',
    outExtension: { '.js': '.cjs' },
    logLevel: 'error',
  });
  await build({
    ...shared,
    entryPoints: {
      'telemetry/export/courier': `${telemetry}/export/courier.ts`,
      'telemetry/libraries/import-thread': `${telemetry}/libraries/import-thread.ts`,
    },
    platform: 'node',
    format: 'esm',
    banner: REQUIRE,
    logLevel: 'error',
  });
}

/** One archive, because npm leaves the lock file, .npmrc and .gitignore out of a package. */
async function archiveSources() {
  const scratch = mkdtempSync(join(tmpdir(), 'spanlab-pack-'));
  try {
    cpSync(root, join(scratch, 'spanlab'), { recursive: true, filter: isSource() });
    const env = { COPYFILE_DISABLE: '1' }; // Else macOS adds a `._` file for each one.
    await step('The sources could not be archived.', 'tar', ['-czf', SOURCES, '-C', scratch, 'spanlab'], env);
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
  if (['pack', 'publish'].includes(process.env.npm_command ?? '')) await install();
  // An install of one workspace, or without the dev dependencies.
  if (!existsSync(join(root, 'node_modules/esbuild'))) return 0;
  await bundle();
  await bundlePreload();
  await archiveSources();
  return 0;
});
