import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { StackError } from '../errors.js';
import type { Environment } from '../types.js';

/** The full path of the program `name`. Throws if PATH has none. */
export function onPath(name: string, env: Environment): string {
  const candidates = (env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
  const found = candidates.find((candidate) => existsSync(candidate));
  if (!found) throw new StackError(`no ${name} on PATH`);
  return found;
}
