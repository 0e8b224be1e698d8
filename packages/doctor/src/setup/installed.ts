import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { at, InputError } from '../input-error.js';
import { type Fields, fields, text } from '../read/fields.js';
import { parseJson } from '../read/json.js';
import { decodeText } from '../read/text.js';

/** One copy of a package on disk. */
export interface Installed {
  name: string;
  version: string;
  dir: string;
  manifest: Fields;
  /** The project's own dependency that brings it in. */
  through: string;
}

const MAX_PACKAGES = 20_000;

export function readManifest(dir: string): Fields {
  const file = join(dir, 'package.json');
  return at(file, () => fields(parseJson(decodeText(readFileSync(file)))));
}

export function namesIn(manifest: Fields, ...sections: string[]): string[] {
  return sections.flatMap((section) => Object.keys(fields(manifest[section])));
}

/** Where Node would find a package from `from`. This follows pnpm's links and npm's hoisting alike. */
function locate(name: string, from: string): string | undefined {
  for (let dir = from; ; dir = dirname(dir)) {
    const candidate = join(dir, 'node_modules', name);
    if (existsSync(join(candidate, 'package.json'))) return realpathSync(candidate);
    if (dirname(dir) === dir) return undefined;
  }
}

/** Every package that the project can load in production. What only its dev tools bring in cannot clash. */
export function installedFor(dir: string, manifest: Fields): Installed[] {
  const found = new Map<string, Installed>();
  const add = (name: string, from: string, through: string): void => {
    const home = locate(name, from);
    if (!home || found.has(home)) return;
    if (found.size === MAX_PACKAGES) throw new InputError(`${dir} has more than ${MAX_PACKAGES} packages`);
    const own = readManifest(home);
    found.set(home, {
      // Under an alias, a package is out of reach of those that ask for it by name.
      name,
      version: text(own.version),
      dir: home,
      manifest: own,
      through,
    });
  };
  for (const name of namesIn(manifest, 'dependencies', 'optionalDependencies', 'peerDependencies'))
    add(name, dir, name);
  // A map's iterator also visits what is added on the way.
  for (const { dir: home, manifest: own, through } of found.values()) {
    const optional = fields(own.peerDependenciesMeta);
    const peers = namesIn(own, 'peerDependencies').filter(
      (name) => name === '@opentelemetry/api' || !fields(optional[name]).optional,
    );
    for (const name of [...namesIn(own, 'dependencies', 'optionalDependencies'), ...peers])
      add(name, home, through);
  }
  return [...found.values()];
}
