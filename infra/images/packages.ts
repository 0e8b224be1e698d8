// `npm prune` cannot leave out what is only an optional peer: it keeps the Prisma CLI and TypeScript for @prisma/client.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';

interface Manifest {
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
}

interface Options {
  /** Packages to leave out, with all that only they need. */
  without?: string[];
  /** Whether to follow `optionalDependencies`, which is how a package gets its program for this platform. */
  optional?: boolean;
}

/** The installed folders of the named packages and of all that they depend on. A workspace's is its link. */
export function packagesOf(
  root: string,
  names: string[],
  { without = [], optional = true }: Options = {},
): string[] {
  const found = new Set<string>();

  function add(name: string, from: string, mayBeAbsent = false): void {
    if (without.includes(name)) return;
    const folder = locate(name, from, root);
    if (!folder && !mayBeAbsent) throw new Error(`${from} needs ${name}, which is not installed.`);
    if (!folder || found.has(folder)) return;
    found.add(folder);

    const real = realpathSync(folder);
    const manifest = JSON.parse(readFileSync(join(real, 'package.json'), 'utf8')) as Manifest;
    const { dependencies = {}, optionalDependencies = {}, peerDependencies = {} } = manifest;
    for (const needed of Object.keys(dependencies)) if (!(needed in optionalDependencies)) add(needed, real);
    for (const wanted of optional ? Object.keys(optionalDependencies) : []) add(wanted, real, true);
    for (const peer of Object.keys(peerDependencies)) {
      if (!manifest.peerDependenciesMeta?.[peer]?.optional) add(peer, real, true);
    }
  }

  for (const name of names) add(name, root);
  return [...found];
}

/** As Node does: the nearest node_modules that has it. */
function locate(name: string, from: string, root: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return from === root || from === dirname(from) ? undefined : locate(name, dirname(from), root);
}
