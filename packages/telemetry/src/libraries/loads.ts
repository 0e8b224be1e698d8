import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';
import { appRequire } from './app-package.js';
import { locate, notTraced, type Library, type LibraryFile } from './library.js';

export { notTraced, type Library } from './library.js';

export interface Target {
  /** The package's published name. */
  name: string;
  /** A path from the package's folder, such as `lib/pool.js`. Default: what the bare name leads to. */
  file?: string | RegExp;
  /** The first and last major version to patch. Any other is named as not traced. */
  majors?: [number, number];
  /** Passes over other copies in silence. */
  when?: (library: Library) => boolean;
  /** Set it if the package ships ES modules. Older versions of Node hook `import` only when they must. */
  esm?: boolean;
  /** The exports of an ES module that the patch replaces. */
  replaces?: string[];
}

/**
 * Changes a module in place, or returns what takes its place: the new `module.exports`, or for an
 * ES module an object with the exports that `replaces` lists.
 */
export type Patch<Exports> = (exports: Exports, library: Library, file: string) => unknown;

interface Watch extends Target {
  patch(exports: unknown, library: Library, file: string): unknown;
}

interface CommonJsModule {
  exports: unknown;
  load(path: string): unknown;
  _compile(...args: unknown[]): unknown;
}

const state = processWide('loads', () => ({
  hooked: false,
  watches: new Map<string, Watch[]>(),
  listeners: new Map<string, ((library: Library, early: boolean) => unknown)[]>(),
  /** The packages that have begun to load, by folder. */
  loaded: new Map<string, Library>(),
  /** The CommonJS files of each package that have run, by its name. */
  files: new Map<string, string[]>(),
  /** `require` of an ES module passes both hooks. */
  imported: new Set<string>(),
  shipsEsm: new Set<string>(),
}));

/**
 * Calls `patch` when a file of a package has run, before the code that asked for it goes on: for `require` and
 * `import`, whoever asks, once for each installed copy, and at once for CommonJS that is loaded already.
 * What `patch` throws is a warning. To keep its code unloaded until then, see `patches.cts`.
 *
 * @example onLoad<Pool>({ name: 'mysql', file: 'lib/Pool.js', majors: [2, 2] }, (Pool) => patches.mysql().bindPool(Pool));
 */
export function onLoad<Exports>(target: Target, patch: Patch<Exports>): void {
  hookRequire();
  const watch: Watch = { ...target, patch: contained(`Patching ${target.name}`, patch) };
  append(state.watches, target.name, watch);
  if (target.esm) state.shipsEsm.add(target.name);
  const { majors } = target;
  if (majors) onPackage(target.name, (library) => checkMajor(library, majors));

  for (const path of state.files.get(target.name) ?? []) {
    const [module, place] = [appRequire().cache[path], locate(path)];
    if (module && place && matches(watch, place)) patchCommonJs(module, watch, place);
  }
}

/**
 * Calls `listener` once for each copy of a package, as its first file is about to run. `early` says that this
 * happened before the listener was there. `onLoad` may be called from it.
 */
export function onPackage(
  name: string,
  listener: (library: Library, early: boolean) => unknown,
  { esm }: Pick<Target, 'esm'> = {},
): void {
  hookRequire();
  if (esm) state.shipsEsm.add(name);
  const safe = contained(`Instrumenting ${name}`, listener);
  append(state.listeners, name, safe);
  for (const library of [...state.loaded.values()]) if (library.name === name) safe(library, true);
}

export function isLoaded(name: string): boolean {
  return [...state.loaded.values()].some((library) => library.name === name);
}

export function isWatched(name: string): boolean {
  return state.watches.has(name);
}

/** The watched packages that need a hook on `import`. */
export function esmPackages(): string[] {
  return [...state.shipsEsm];
}

export function replacedIn(name: string): string[] {
  return [...new Set(state.watches.get(name)?.flatMap((watch) => watch.replaces ?? []))];
}

/** Every file that is about to run comes through here. */
export const noteFile = contained('Reading a package', (path: string): LibraryFile | undefined => {
  const place = locate(path);
  if (place && !state.loaded.has(place.library.directory)) {
    const { library } = place;
    state.loaded.set(library.directory, library);
    for (const listener of [...(state.listeners.get(library.name) ?? [])]) listener(library, false);
  }
  return place;
});

export function watchesOf(place: LibraryFile): Watch[] {
  return state.watches.get(place.library.name)?.filter((watch) => matches(watch, place)) ?? [];
}

export function wasImported(path: string): boolean {
  return state.imported.has(path);
}

export function noteImported(path: string): void {
  state.imported.add(path);
}

function matches({ file: wanted, majors, when }: Target, { library, file }: LibraryFile): boolean {
  if ((majors && !isWithin(library, majors)) || when?.(library) === false) return false;
  if (wanted === undefined) return library.entries.includes(file);
  return typeof wanted === 'string' ? wanted === file : wanted.test(file);
}

function isWithin({ major }: Library, [first, last]: [number, number]): boolean {
  return major >= first && major <= last;
}

function checkMajor(library: Library, majors: [number, number]): void {
  if (isWithin(library, majors)) return;
  const [first, last] = majors;
  notTraced(
    library,
    `this package supports ${first === last ? `version ${first}` : `versions ${first} to ${last}`}`,
  );
}

/** `load` runs once for each CommonJS file, for `import` too, and after tsx, ts-node or Yarn have resolved it. */
function hookRequire(): void {
  if (state.hooked) return;
  state.hooked = true;
  const prototype = process.getBuiltinModule('node:module').prototype as unknown as CommonJsModule;
  const { load } = prototype;
  prototype.load = function (path) {
    const place = noteFile(path);
    if (!place) return load.call(this, path);
    let patched = false as boolean;
    // `load` ends by keeping the exports for `import`, so a replacement must be made before that.
    if (watchesOf(place).length > 0) {
      const { _compile: compile } = this;
      this._compile = function (...args) {
        Reflect.deleteProperty(this, '_compile');
        const result = compile.apply(this, args);
        patched = true;
        afterRun(this, path, place);
        return result;
      };
    }
    const result = load.call(this, path);
    if (!patched) afterRun(this, path, place);
    return result;
  };
  for (const [path, module] of Object.entries(appRequire().cache)) {
    const place = module?.loaded ? noteFile(path) : undefined;
    if (place) append(state.files, place.library.name, path);
  }
}

const afterRun = contained(
  'Patching a module',
  (module: CommonJsModule, path: string, place: LibraryFile) => {
    if (state.imported.has(path)) return;
    const watches = watchesOf(place);
    for (const watch of watches) patchCommonJs(module, watch, place);
    append(state.files, place.library.name, path);
  },
);

function patchCommonJs(module: { exports: unknown }, watch: Watch, { library, file }: LibraryFile): void {
  const replacement = watch.patch(module.exports, library, file);
  if (replacement !== undefined && replacement !== module.exports) module.exports = replacement;
}

function append<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
