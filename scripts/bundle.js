import { dirname, join } from 'node:path';
import { BUNDLE } from './packaged.js';
import { root } from './run.js';

/** CommonJS packages require Node's own modules. */
const REQUIRE = {
  js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
};

/** The command line with the doctor in it, and the inspector for `doctor --listen`. They need no other package. */
async function bundleCommand() {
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

/** What `doctor --` preloads into Node: the file that decides, and the telemetry package with the files that it runs apart. */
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
      'telemetry/stalls/lookout': `${telemetry}/stalls/lookout.ts`,
    },
    platform: 'node',
    format: 'esm',
    banner: REQUIRE,
    logLevel: 'error',
  });
}

/** Writes `spanlab doctor` to dist/, as files that run on any system with Node 20. */
export async function bundle() {
  await bundleCommand();
  await bundlePreload();
}
