import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { compiledRoot, labsRoot, repositoryRoot } from '../catalogue/files.js';

/** The folders that a lab's tsconfig.json merges into one, so that its files import as the shop's do. */
export function rootDirsOf(labId: string): string[] {
  const folder = path.join(labsRoot, labId);
  const config = JSON.parse(readFileSync(path.join(folder, 'tsconfig.json'), 'utf8')) as {
    compilerOptions?: { rootDirs?: string[] };
  };
  return (config.compilerOptions?.rootDirs ?? ['.']).map((dir) => path.resolve(folder, dir));
}

/** Finds the source file of a relative import as the type checker does, so that both mean the same file. */
export function resolveSource(specifier: string, from: string, rootDirs: string[]): string | undefined {
  const wanted = path.resolve(from, specifier).replace(/\.js$/, '');
  const [base] = rootDirs.filter((dir) => isWithin(dir, wanted)).sort((a, b) => b.length - a.length);
  const elsewhere = base ? rootDirs.map((dir) => path.join(dir, path.relative(base, wanted))) : [];
  return [wanted, ...elsewhere]
    .flatMap((stem) => [`${stem}.ts`, `${stem}.tsx`])
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** Where a source file of a lab or of a Nest app is once it is built. Undefined for any other file. */
export function builtFileOf(source: string): string | undefined {
  const script = source.replace(/\.ts$/, '.js');
  if (isWithin(labsRoot, script)) return path.join(compiledRoot, path.relative(labsRoot, script));
  const [, app, rest] = /^(apps\/[^/]+)\/src\/(.+)$/.exec(path.relative(repositoryRoot, script)) ?? [];
  return app && rest ? path.join(repositoryRoot, app, 'dist', rest) : undefined;
}

function isWithin(folder: string, file: string): boolean {
  return file.startsWith(folder + path.sep);
}
