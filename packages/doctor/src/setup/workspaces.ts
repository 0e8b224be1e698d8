import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { parse } from 'yaml';
import { InputError } from '../input-error.js';
import { type Fields, fields, text } from '../read/fields.js';
import { printable } from '../wording.js';

const NEVER = ['**/node_modules/**', '**/bower_components/**'];

/** The folders of an npm, Yarn or pnpm monorepo, and the patterns that match none. */
export function workspacesOf(dir: string, manifest: Fields): { folders: string[]; unmatched: string[] } {
  const listed = pnpmList(dir) ?? fields(manifest.workspaces).packages ?? manifest.workspaces;
  const patterns = (Array.isArray(listed) ? listed.map(text) : []).filter(Boolean);
  const manifestsIn = (pattern: string): string => `${pattern.replace(/\/+$/, '')}/package.json`;
  const excluded = patterns.filter((it) => it.startsWith('!')).map((it) => manifestsIn(it.slice(1)));
  const options = { cwd: dir, ignore: [...NEVER, ...excluded], expandDirectories: false };
  const folders = new Set<string>();
  const unmatched: string[] = [];
  for (const pattern of patterns.filter((it) => !it.startsWith('!'))) {
    const files = globSync(manifestsIn(pattern), options).sort();
    if (files.length === 0) unmatched.push(pattern);
    for (const file of files) folders.add(dirname(join(dir, file)));
  }
  folders.delete(dir);
  return { folders: [...folders], unmatched };
}

function pnpmList(dir: string): unknown {
  const file = join(dir, 'pnpm-workspace.yaml');
  if (!existsSync(file)) return undefined;
  try {
    return fields(parse(readFileSync(file, 'utf8'), { logLevel: 'error' })).packages;
  } catch (error) {
    throw new InputError(`${file}: ${printable(String((error as Error).message).split('\n', 1)[0] ?? '')}`);
  }
}
