import { contained } from '../notices.js';
import { ownFile } from '../own-file.cjs';
import { subscribe } from '../subscribe.js';
import { appRequire, entryFile, isInstalled } from './app-package.js';
import { IMPORT_CHANNEL, withReport, type ImportReport } from './import-report.js';
import type { Replaced } from './import-thread.js';
import { notTraced, warnOfEarlyLoad } from './library.js';
import {
  esmPackages,
  isLoaded,
  noteFile,
  noteImported,
  replacedIn,
  wasImported,
  watchesOf,
} from './loads.js';

const nodeModule = process.getBuiltinModule('node:module');
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url');
/** The program's entry, while it is not known to have been read after the start. */
let unread: string | undefined;

const builtins = new Map<string, () => unknown>();

/** Calls `patch` when one of Node's own modules is first loaded. It needs Node's synchronous hooks. */
export function onBuiltin(url: `node:${string}`, patch: () => unknown): void {
  builtins.set(url, contained(`Patching ${url}`, patch));
}

function tellOfBuiltin(url: string): void {
  const patch = builtins.get(url);
  builtins.delete(url);
  patch?.();
}

/** Lets `onLoad` see ES modules. It runs after the start has said what to watch. */
export function hookImports(): void {
  subscribe(IMPORT_CHANNEL, patchImported);
  catchUpIfLate();
  if (!hasSoundHooks()) return hookOnThread();
  nodeModule.registerHooks({
    load(url, context, nextLoad) {
      if (url === unread) unread = undefined;
      const loaded = nextLoad(url, context);
      if (builtins.has(url)) tellOfBuiltin(url);
      const source = loaded.format === 'module' && loaded.source ? reporting(url, loaded.source) : undefined;
      return source === undefined ? loaded : { ...loaded, source };
    },
  });
}

/** Before nodejs/node#59929, any synchronous load hook changed how imported CommonJS runs. */
function hasSoundHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
  const first = { 22: 22_003, 23: Infinity, 24: 11_001, 25: 1_000 }[major] ?? 0;
  return minor * 1000 + patch >= first;
}

const reporting = contained('Reading an ES module', (url: string, source: unknown): string | undefined => {
  if (!url.startsWith('file:') || !url.includes('/node_modules/')) return undefined;
  const place = noteFile(fileURLToPath(url));
  const watches = place ? watchesOf(place) : [];
  if (watches.length === 0) return undefined;
  return withReport(source, url, [...new Set(watches.flatMap((watch) => watch.replaces ?? []))]);
});

/** The thread slows the start, so it is for apps that could load one of the packages that need it. */
function hookOnThread(): void {
  const names = esmPackages().filter(isInstalled);
  if (names.length === 0) return;
  const hooks = ownFile('libraries/import-thread.js');
  if (hooks) {
    const data: Replaced = Object.fromEntries(names.map((name) => [name, replacedIn(name)]));
    return nodeModule.register(pathToFileURL(hooks), { data });
  }
  for (const name of names) {
    notTraced({ name }, 'from inside a bundle, hooking `import` needs Node 22.22.3, 24.11.1 or later');
  }
}

/** A preload starts before the program is read. Whether one of the app's own did so shows only afterwards. */
function catchUpIfLate(): void {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  if (flags.includes('@spanlab/telemetry/register')) return;
  if (appRequire().main || !/(?:^| )(?:--import|--require|-r)[ =]/.test(flags)) return catchUp();
  unread = pathToFileURL(entryFile()).href;
  setImmediate(() => unread && !appRequire().main && catchUp());
}

/**
 * Node reads all of a program's static imports before it runs the first, so a start from code comes too late
 * for the hook. Only the inspector can list them. It opens no port, and is asked only if one may be watched.
 */
const catchUp = contained('Listing ES modules', (): void => {
  // A CommonJS program has read only what it has required.
  const mayBeRead = appRequire().main ? isLoaded : isInstalled;
  if (!process.features.inspector || !esmPackages().some(mayBeRead)) return;
  const urls = new Set<string>();
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { url, isModule } }) => {
    if (isModule && url.startsWith('file:') && url.includes('/node_modules/')) urls.add(url);
  });
  session.post('Debugger.enable');
  session.disconnect();

  for (const url of urls) {
    const place = noteFile(fileURLToPath(url));
    const watches = place ? watchesOf(place) : [];
    if (!place || watches.length === 0) continue;
    const patch = contained('Patching a module', (exports: Record<string, unknown>) => {
      if (wasImported(fileURLToPath(url))) return;
      if (watches.some((watch) => watch.replaces)) warnOfEarlyLoad(place.library);
      patchImported({ url, exports, setters: {} });
    });
    // The app reports a module that fails to run.
    import(/* webpackIgnore: true */ /* turbopackIgnore: true */ url).then(patch, () => undefined);
  }
});

function patchImported({ url, exports, setters }: ImportReport): void {
  const path = fileURLToPath(url);
  const place = noteFile(path);
  if (!place) return;
  noteImported(path);
  for (const watch of watchesOf(place)) {
    const replacements = watch.patch(exports, place.library, place.file) as
      Record<string, unknown> | undefined;
    for (const name of watch.replaces ?? []) {
      if (replacements?.[name] !== undefined) setters[name]?.(replacements[name]);
    }
  }
}
