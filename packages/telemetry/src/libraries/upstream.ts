import { UPSTREAM } from './catalogue.js';
import { hookImports } from './imports.js';
import { onPackage, type Library } from './loads.js';
import { tracePatchedLibraries } from './patched.js';
import * as patches from './patches.cjs';
import { isEnabled } from './switches.js';
import { nameUntracedLibraries } from './untraced.js';

/** Gives each library its instrumentation as it loads, and loads none that the app does not need. */
export function traceOtherLibraries(): void {
  for (const [name, packages] of Object.entries(UPSTREAM)) {
    if (!isEnabled(name)) continue;
    for (const library of packages) {
      onPackage(
        library,
        (copy, early) => needsUpstream(copy) && patches.upstream().instrument(name, copy, early),
        { esm: library === 'openai' },
      );
    }
  }
  tracePatchedLibraries();
  nameUntracedLibraries();
  hookImports();
}

function needsUpstream({ name, major, directory }: Library): boolean {
  // `redis` 4 and later is a shell around @redis/client.
  if (name === 'redis') return major < 4;
  if (name === 'mongodb') return major < 4;
  // mongoose publishes events since 9.13.
  if (name === 'mongoose')
    return !process.getBuiltinModule('node:fs').existsSync(`${directory}/lib/tracing.js`);
  return true;
}
