import { contained, warnOnce } from '../notices.js';
import { appManifest, appRequire, packageDirectory, requireFrom } from './app-package.js';
import { ONLY_IF_DECLARED, packageOf, UPSTREAM } from './catalogue.js';
import { hookImports, loadInstrumentation } from './load-instrumentation.js';
import { loadedModules, onRequired, onRequiring, type ModuleLoad } from './module-loads.js';
import { isEnabled } from './switches.js';

/**
 * Gives other libraries their upstream instrumentation, and loads none that the app does not need.
 * What the app's package.json names is set up now. What only its dependencies use is set up as it loads.
 */
export function traceOtherLibraries(): void {
  const waiting = new Map<string, string>();
  for (const [name, packages] of Object.entries(UPSTREAM)) {
    if (isEnabled(name)) for (const library of packages) waiting.set(library, name);
  }

  /** Returns whether this call loaded the library's instrumentation. */
  function activate(library: string, from: NodeJS.Require): boolean {
    const name = waiting.get(library);
    const directory = name && packageDirectory(library, from);
    if (!name || !directory) return false;
    for (const sibling of UPSTREAM[name] ?? []) waiting.delete(sibling);
    return !publishesEvents(library, directory) && loadInstrumentation(name, library, directory) === true;
  }

  const early = Map.groupBy(loadedModules(), ([file]) => packageOf(file));
  const declared = Object.keys(appManifest().dependencies ?? {}).filter((library) =>
    activate(library, appRequire()),
  );
  if (declared.length > 0) hookImports(declared);
  for (const [library, name] of waiting) if (ONLY_IF_DECLARED.has(name)) waiting.delete(library);

  for (const [library = '', modules] of early) {
    const files = modules.map(([file]) => file);
    if (library === 'pino') continue;
    if (
      declared.includes(library) ||
      (waiting.has(library) && activate(library, requireFrom(files[0] ?? '')))
    ) {
      patchLoaded(library, files);
    }
  }

  // The load that sets an instrumentation off is already past its hook, so that one file is required again.
  const unhooked = new WeakSet<ModuleLoad>();
  const requireOf = ({ id, parentFilename }: ModuleLoad): NodeJS.Require => requireFrom(parentFilename ?? id);
  onRequiring((load) => {
    const library = load.id.startsWith('.') ? undefined : packageOf(load.id);
    if (library && waiting.has(library) && activate(library, requireOf(load))) unhooked.add(load);
  });
  onRequired((load) => {
    if (unhooked.delete(load) && load.result) requireOf(load)(load.id);
  });
}

/** mongoose does since 9.13, and then needs no patching. */
function publishesEvents(library: string, directory: string): boolean {
  return (
    library === 'mongoose' && process.getBuiltinModule('node:fs').existsSync(`${directory}/lib/tracing.js`)
  );
}

/** Requiring a cached file again passes it through the hook. That mends classes, but not functions already imported. */
const patchLoaded = contained('Patching a loaded library', (library: string, files: string[]): void => {
  const require = appRequire();
  for (const file of files) require(file);
  warnOnce(
    `library ${library}`,
    `${library} was loaded before telemetry started, so some of its calls may get no span. Run node with --import @spanlab/telemetry/register.`,
  );
});
