import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Repository } from '@spanlab/doctor/report';
import { escapePath, globSync } from 'tinyglobby';
import { isFile } from './files.js';

const ANCHORS = [
  'package.json',
  'pyproject.toml',
  'go.mod',
  'pom.xml',
  'build.gradle',
  'Gemfile',
  'README.md',
];
const NOT_SOURCE = ['**/node_modules/**', '**/.git/**', '**/site-packages/**', '**/target/**'];

/** The repository that the working directory is in, or else that directory. */
export function findRepository(): Repository {
  const cwd = realpathSync('.');
  let root = cwd;
  while (!existsSync(join(root, '.git')) && root !== dirname(root)) root = dirname(root);
  if (!existsSync(join(root, '.git'))) root = cwd;

  const inside = (path: string): string | undefined => {
    const rest = relative(root, path);
    return isFile(path) && !rest.startsWith(`..${sep}`) && !isAbsolute(rest)
      ? rest.replaceAll(sep, '/')
      : undefined;
  };
  const anchors = [cwd, root].flatMap((folder) => ANCHORS.map((name) => inside(join(folder, name))));
  return {
    find: (file) => inside(resolve(cwd, file)) ?? bestMatch(root, file.split(/[\\/]/)),
    anchor: anchors.find(Boolean) ?? 'README.md',
  };
}

/** A container has the file under another root, and the JVM gives only its package. A tie is no match. */
function bestMatch(root: string, parts: string[]): string | undefined {
  const name = parts.at(-1);
  if (!name) return undefined;
  let candidates = globSync(`**/${escapePath(name)}`, { cwd: root, ignore: NOT_SOURCE });
  for (let length = 2; candidates.length > 1 && length <= parts.length; length++) {
    const ending = `/${parts.slice(-length).join('/')}`;
    candidates = candidates.filter((path) => `/${path}`.endsWith(ending));
  }
  return candidates.length === 1 ? candidates[0] : undefined;
}
