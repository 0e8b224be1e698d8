import { warnOnce } from '../notices.js';
import { entryFile } from './app-package.js';
import { NEEDS_PATCHING } from './catalogue.js';
import * as patches from './patches.cjs';
import { isEnabled } from './switches.js';

const SMALLEST_BUNDLE = 50_000;
const LARGEST_READ = 64_000_000;
/** esbuild and webpack keep each module's path, unless they minify. */
const BUNDLED_PACKAGE = /node_modules\/((?:@[\w.-]+\/)?[\w.-]+)\//g;
/** One of pg's messages, which minifying keeps. The brackets stop this line from matching itself. */
const PG_MESSAGE = /Client was passed a nul[l] or undefined query/;

const PINO_CHANNEL = /["']pino_asJso[n]["']/;
/** Files that only the versions which publish events have. */
const PUBLISHER = /node_modules\/(?:(mongoose)\/lib\/tracing|(graphql)\/diagnostics)\./g;

const publishing = new Set<string | undefined>();
let bundled: Set<string> | undefined;

/** The packages that a bundler has copied into the entry file, as far as can be told. */
export function bundledPackages(): Set<string> {
  if (bundled) return bundled;
  const fs = process.getBuiltinModule('node:fs');
  const entry = entryFile();
  const size = fs.statSync(entry, { throwIfNoEntry: false })?.size ?? 0;
  const text = size >= SMALLEST_BUNDLE && size <= LARGEST_READ ? fs.readFileSync(entry, 'latin1') : '';
  bundled = new Set(Array.from(text.matchAll(BUNDLED_PACKAGE), ([, name]) => name ?? ''));
  for (const [, mongoose, graphql] of text.matchAll(PUBLISHER)) publishing.add(mongoose ?? graphql);
  if (PINO_CHANNEL.test(text)) bundled.add('pino');
  if (PG_MESSAGE.test(text)) bundled.add('pg');
  return bundled;
}

/** A library that needs patching cannot be reached inside a bundle. */
export function warnOfBundledLibraries(): void {
  const inside = bundledPackages();
  if (inside.has('pino') && isEnabled('pino')) patches.pino().linkBundledPino();
  for (const [name, packages] of Object.entries(NEEDS_PATCHING)) {
    const library = packages.find((candidate) => inside.has(candidate));
    if (!library || !isEnabled(name) || isHarmless(library)) continue;
    warnOnce(
      `library ${library}`,
      `${library} gets no spans, because it is inside the app's bundle. Mark it as external.`,
    );
  }
}

function isHarmless(library: string): boolean {
  // mongoose 9.13 and graphql 17 publish events. This package's exporter brings grpc-js into a bundle.
  if (library === 'mongoose' || library === 'mongodb') return publishing.has('mongoose');
  if (library === 'graphql') return publishing.has('graphql');
  return library === '@grpc/grpc-js';
}
