import { warnOnce } from '../notices.js';
import { entryFile } from './app-package.js';
import { UPSTREAM } from './catalogue.js';
import { isEnabled } from './switches.js';

const SMALLEST_BUNDLE = 50_000;
const LARGEST_READ = 64_000_000;
/** esbuild and webpack keep each module's path, unless they minify. */
const BUNDLED_PACKAGE = /node_modules\/((?:@[\w.-]+\/)?[\w.-]+)\//g;
/** One of pg's messages, which minifying keeps. The brackets stop this line from matching itself. */
const PG_MESSAGE = /Client was passed a nul[l] or undefined query/;

let bundled: Set<string> | undefined;

/** The packages that a bundler has copied into the entry file, as far as can be told. */
export function bundledPackages(): Set<string> {
  if (bundled) return bundled;
  const fs = process.getBuiltinModule('node:fs');
  const entry = entryFile();
  const size = fs.statSync(entry, { throwIfNoEntry: false })?.size ?? 0;
  const text = size >= SMALLEST_BUNDLE && size <= LARGEST_READ ? fs.readFileSync(entry, 'latin1') : '';
  bundled = new Set(Array.from(text.matchAll(BUNDLED_PACKAGE), ([, name]) => name ?? ''));
  if (PG_MESSAGE.test(text)) bundled.add('pg');
  return bundled;
}

/** A library that needs patching cannot be reached inside a bundle. */
export function warnOfBundledLibraries(): void {
  for (const [name, packages] of Object.entries({ pg: ['pg'], ...UPSTREAM })) {
    const library = packages.find((candidate) => bundledPackages().has(candidate));
    if (!library || name === 'mongoose' || name === 'grpc' || !isEnabled(name)) continue;
    warnOnce(
      `library ${library}`,
      `${library} gets no spans, because it is inside the app's bundle. Mark it as external.`,
    );
  }
}
