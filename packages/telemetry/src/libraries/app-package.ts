// Bundlers that trace file access, as Next's does, leave alone what comes from getBuiltinModule.
const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');

export interface Manifest {
  name?: string;
  version?: string;
  main?: unknown;
  exports?: unknown;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

/** The file that Node was asked to run, or a stand-in in the working directory. */
export function entryFile(): string {
  const given = path.resolve(process.argv[1] ?? 'index.js');
  const found = [given, `${given}.js`].find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
  return found ? fs.realpathSync(found) : path.resolve('index.js');
}

/** A launcher such as `next` or pm2 runs from node_modules. The app is then the working directory. */
function appFile(): string {
  const entry = entryFile();
  return entry.includes(`${path.sep}node_modules${path.sep}`) ? path.resolve('index.js') : entry;
}

export function requireFrom(file: string): NodeJS.Require {
  return process.getBuiltinModule('node:module').createRequire(file);
}

/** Loads packages as the app does, which may not be as this package does. */
export function appRequire(): NodeJS.Require {
  return requireFrom(appFile());
}

export function readManifest(directory: string): Manifest | undefined {
  try {
    const text = fs.readFileSync(path.join(directory, 'package.json'), 'utf8');
    // Node and npm accept the byte order mark that Windows tools write.
    return JSON.parse(text.replace(/^\uFEFF/, '')) as Manifest;
  } catch {
    return undefined;
  }
}

/** The nearest package.json above the app that has a name or dependencies. */
export function appManifest(): Manifest {
  for (let at = path.dirname(appFile()); ; at = path.dirname(at)) {
    const manifest = readManifest(at);
    if (manifest?.name || manifest?.dependencies) return manifest;
    if (at === path.dirname(at)) return {};
  }
}

/** The folder of an installed package, as `from` would find it. */
export function packageDirectory(name: string, from: NodeJS.Require = appRequire()): string | undefined {
  const found = from.resolve
    .paths(name)
    ?.find((root) => fs.existsSync(path.join(root, name, 'package.json')));
  return found && fs.realpathSync(path.join(found, name));
}

/** Whether the app, or under pnpm or Yarn one of its dependencies, could load a package. */
export function isInstalled(name: string): boolean {
  if (process.versions.pnp) return true;
  const folders = [name, path.join('.pnpm/node_modules', name)];
  const roots = appRequire().resolve.paths(name) ?? [];
  return roots.some((root) => folders.some((folder) => fs.existsSync(path.join(root, folder))));
}
