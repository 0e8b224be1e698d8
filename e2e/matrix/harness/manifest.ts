import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ServerName } from './servers.js';

export const STACKS = join(import.meta.dirname, '../stacks');

/** A line of the reference's support table. Rows with one name are merged, and their versions listed. */
export interface Row {
  /** Framework, Database, Messaging, Client, Logger, Beside or Set-up. */
  group: string;
  name: string;
  /** The dependency whose pinned version the row shows. */
  package?: string;
  /** Shown in place of that. */
  version?: string;
  /** What the stack's tests prove. One of the rows with this name has it. */
  traced?: string;
}

/** A stack's package.json. */
export interface Manifest {
  name: string;
  /** Exact versions. The tarball is added to them. A peer range that refuses them fails the stack. */
  dependencies?: Record<string, string>;
  /** `pnpm@x.y.z` or `yarn@x.y.z`. Default: npm. */
  packageManager?: string;
  matrix: {
    rows: Row[];
    /** Each gives the app an empty database, in the variable that servers.ts names. */
    servers?: ServerName[];
    /** Other stacks whose files this one starts from, so that several versions share one app. */
    include?: string[];
    /** Dependencies whose install scripts must run. No others do. */
    scripts?: string[];
    /** Resolves the whole tree at once, for a stack that tests where npm puts a package. Slower. */
    fresh?: boolean;
  };
  [field: string]: unknown;
}

const EXACT = /^(?:npm:.+@)?\d+\.\d+\.\d+(?:-[\w.]+)?$/;

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  const manifest = JSON.parse(readFileSync(file, 'utf8')) as Manifest;
  if (!Array.isArray(manifest.matrix?.rows)) throw new Error(`${file} needs "matrix": { "rows": [] }.`);
  for (const [name, version] of Object.entries(manifest.dependencies ?? {})) {
    if (!EXACT.test(version))
      throw new Error(`${file} has ${name} ${version}. Pin one version, such as 1.2.3.`);
  }
  return manifest;
}

export function allManifests(): Manifest[] {
  return readdirSync(STACKS)
    .sort()
    .map((name) => readManifest(join(STACKS, name)));
}
