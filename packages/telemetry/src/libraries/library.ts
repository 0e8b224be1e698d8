import { warnOnce } from '../notices.js';
import { readManifest, type Manifest } from './app-package.js';

/** One installed copy of a package. */
export interface Library {
  /** The name that it was published under, also when it is installed under an alias. */
  name: string;
  version: string;
  major: number;
  directory: string;
  /** The files that the bare name leads to, for `require` and for `import`. */
  entries: string[];
}

export interface LibraryFile {
  library: Library;
  /** From the package's folder, with forward slashes. */
  file: string;
}

/** npm, pnpm and Yarn, in its zip files too, all keep a package in `node_modules/NAME`. */
const IN_PACKAGE = /^(.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+)[\\/](.+)$/;
const libraries = new Map<string, Library | undefined>();

/** Says which package a file belongs to. Each package's manifest is read once. */
export function locate(path: string): LibraryFile | undefined {
  const [, directory, inside] = IN_PACKAGE.exec(path) ?? [];
  if (!directory || !inside) return undefined;
  if (!libraries.has(directory)) libraries.set(directory, describe(directory));
  const library = libraries.get(directory);
  return library && { library, file: inside.replaceAll('\\', '/') };
}

function describe(directory: string): Library | undefined {
  const manifest = readManifest(directory);
  if (typeof manifest?.name !== 'string') return undefined;
  const version = String(manifest.version ?? '0.0.0');
  let entries: string[] | undefined;
  return {
    name: manifest.name,
    version,
    major: Number.parseInt(version, 10),
    directory,
    get entries() {
      return (entries ??= entriesOf(manifest));
    },
  };
}

function entriesOf({ exports, main }: Manifest): string[] {
  const hasSubpaths = Object.keys(exports ?? {})[0]?.startsWith('.');
  const exported = targetsOf(hasSubpaths ? (exports as Record<string, unknown>)['.'] : exports);
  const base = (typeof main === 'string' && main ? main : 'index').replace(/\/$/, '');
  const files = exported.length > 0 ? exported : [base, `${base}.js`, `${base}/index.js`];
  return files.map((file) => file.replace(/^\.\//, ''));
}

function targetsOf(target: unknown): string[] {
  return typeof target === 'string' ? [target] : Object.values(target ?? {}).flatMap(targetsOf);
}

/**
 * Names a library that is loaded and not traced, once for each version.
 *
 * @example notTraced(library, 'no instrumentation covers it'); // "nats 2.29.3 gets no spans: no instrumentation covers it."
 */
export function notTraced(library: { name: string; version?: string }, reason: string): void {
  const label = library.version ? `${library.name} ${library.version}` : library.name;
  warnOnce(`library ${label}`, `${label} gets no spans: ${reason}.`);
}

export function warnOfEarlyLoad({ name }: Library): void {
  warnOnce(
    `early ${name}`,
    `${name} was loaded before telemetry started, so some of its calls may get no span. Run node with --import @spanlab/telemetry/register.`,
  );
}
