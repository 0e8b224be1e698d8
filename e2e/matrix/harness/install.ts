import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { cached, copyInstall } from './cache.js';
import type { Manifest } from './manifest.js';
import { run } from './run.js';

const PACKAGE = '@spanlab/telemetry';
const TARBALL = 'telemetry.tgz';
const OURS = { [PACKAGE]: `file:./${TARBALL}` };
/** No --force and no --legacy-peer-deps: a peer range that npm refuses must fail the stack. */
const NPM_INSTALL = [
  ...['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts'],
  ...['--force=false', '--legacy-peer-deps=false', '--loglevel=error'],
];

export interface Packed {
  tarball: string;
  /** The fields of the package's manifest that decide what is installed. */
  needs: unknown;
}

/** Installs the stack's pins and the tarball into `cwd`. When only our code has changed, only it is replaced. */
export async function install(manifest: Manifest, packed: Packed, cwd: string): Promise<void> {
  const { matrix, ...fields } = manifest;
  const app = { ...fields, private: true, dependencies: { ...fields.dependencies, ...OURS } };
  const { name, type: _type, scripts: _scripts, ...pins } = app as Record<string, unknown>;
  const inputs = [pins, matrix.scripts, matrix.fresh, packed.needs];
  const installed = await cached(String(name), inputs, async (folder) => {
    if (matrix.fresh || manifest.packageManager) copyFileSync(packed.tarball, join(folder, TARBALL));
    else copyInstall(await packageAlone(packed), folder);
    const allowScripts = Object.fromEntries((matrix.scripts ?? []).map((script) => [script, true]));
    writeManifest(folder, { ...app, allowScripts });
    await installWith(manifest.packageManager, folder);
    if (matrix.scripts) await run(folder, ['npm', 'rebuild', '--ignore-scripts=false', ...matrix.scripts]);
  });

  copyInstall(installed, cwd);
  writeManifest(cwd, app);
  copyFileSync(packed.tarball, join(cwd, TARBALL));
  // Plug'n'Play keeps each package in an archive, so there Yarn does the replacing.
  if (existsSync(join(cwd, '.pnp.cjs'))) {
    await run(cwd, [await programOf(manifest.packageManager!), 'remove', PACKAGE], YARN);
    writeManifest(cwd, app);
    return installWith(manifest.packageManager, cwd);
  }
  const ours = realpathSync(join(cwd, 'node_modules', PACKAGE));
  for (const entry of readdirSync(ours)) {
    if (entry !== 'node_modules') rmSync(join(ours, entry), { recursive: true });
  }
  await run(ours, ['tar', '-xzf', packed.tarball, '--strip-components=1', '--no-same-owner']);
}

/** Most of every install is our own dependencies, so npm adds a stack's pins to this. */
function packageAlone(packed: Packed): Promise<string> {
  return cached('telemetry-alone', packed.needs, (folder) => {
    copyFileSync(packed.tarball, join(folder, TARBALL));
    writeManifest(folder, { private: true, dependencies: OURS });
    return run(folder, NPM_INSTALL);
  });
}

const YARN = { YARN_ENABLE_SCRIPTS: '0', YARN_ENABLE_IMMUTABLE_INSTALLS: '0' };

async function installWith(packageManager: string | undefined, cwd: string): Promise<void> {
  if (!packageManager) return void (await run(cwd, NPM_INSTALL));
  const program = await programOf(packageManager);
  // Yarn has a registry address of its own, and Berry reads no .npmrc.
  const registry = (await run(cwd, ['npm', 'config', 'get', 'registry'])).trim();
  if (packageManager.startsWith('pnpm@')) {
    const flags = [
      '--ignore-scripts',
      '--prefer-offline',
      '--no-frozen-lockfile',
      '--strict-peer-dependencies',
    ];
    await run(cwd, [program, 'install', ...flags], { npm_config_update_notifier: 'false' });
  } else if (packageManager.startsWith('yarn@1.')) {
    // Yarn 1 caches a tarball by its name and version, and would install an older build of ours.
    const cache = join(cwd, '.yarn-cache');
    mkdirSync(cache);
    const flags = [
      '--ignore-scripts',
      '--non-interactive',
      `--registry=${registry}`,
      `--cache-folder=${cache}`,
    ];
    await run(cwd, [program, 'install', ...flags], { YARN_DISABLE_SELF_UPDATE_CHECK: 'true' });
    rmSync(cache, { recursive: true });
  } else {
    writeFileSync(join(cwd, 'yarn.lock'), '', { flag: 'a' });
    writeFileSync(
      join(cwd, '.yarnrc.yml'),
      `enableGlobalCache: false\nnpmRegistryServer: ${JSON.stringify(registry)}\n`,
    );
    await run(cwd, [program, 'install'], YARN);
  }
}

async function programOf(packageManager: string): Promise<string> {
  const [name = '', version = ''] = packageManager.split('@');
  const source = name === 'yarn' && !version.startsWith('1.') ? '@yarnpkg/cli-dist' : name;
  const folder = await cached(`${name}-program`, version, (draft) => {
    writeManifest(draft, { private: true, dependencies: { [source]: version } });
    return run(draft, NPM_INSTALL);
  });
  return join(folder, 'node_modules/.bin', name);
}

function writeManifest(folder: string, manifest: object): void {
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
}
