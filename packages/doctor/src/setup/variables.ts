import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { at } from '../input-error.js';
import type { CodeLocation } from '../model.js';
import { decodeText } from '../read/text.js';

export type Environment = Record<string, string | undefined>;

export interface Variables {
  env: Environment;
  /** Where each was set. Those of the shell have no place. */
  places: Map<string, CodeLocation>;
}

const FILES = ['.env', '.env.local'];
/** `$NAME`, `${NAME}` and `${NAME:-default}`, as Compose, dotenv-expand and a shell read them. */
const REFERENCE = /\\\$|\$\$|\$(?:([a-z_]\w*)|\{([a-z_]\w*)(?:(:?)([-?])([^{}]*))?\})/gi;
const MAX_DEPTH = 10;
const MAX_LENGTH = 8192;
/** Stands for a value that is set elsewhere, such as in the deployment. */
export const UNKNOWN = '${?}';

/** A project's `.env` files under the shell's variables, with references to other variables filled in. */
export function readVariables(dir: string, shell: Environment): Variables {
  const written: Environment = {};
  const places = new Map<string, CodeLocation>();
  for (const file of FILES.map((name) => join(dir, name))) {
    // A Python project's `.env` may be a folder.
    if (!existsSync(file) || !statSync(file).isFile()) continue;
    const text = at(file, () => decodeText(readFileSync(file)));
    Object.assign(written, parseEnv(text));
    for (const [index, line] of text.split('\n').entries()) {
      const name = /^\s*(?:export\s+)?(\w+)\s*=/.exec(line)?.[1];
      if (name && shell[name] === undefined) places.set(name, { file, line: index + 1 });
    }
  }
  const filled = new Map<string, string | undefined>();
  const valueOf = (name: string, depth: number): string | undefined => {
    if (Object.hasOwn(shell, name) && shell[name] !== undefined) return shell[name];
    if (!Object.hasOwn(written, name) || depth > MAX_DEPTH) return undefined;
    if (!filled.has(name))
      filled.set(
        name,
        fill(written[name] ?? '', (other) => valueOf(other, depth + 1)),
      );
    return filled.get(name);
  };
  const names = [...Object.keys(written), ...Object.keys(shell)];
  return { env: Object.fromEntries(names.map((name) => [name, valueOf(name, 0)])), places };
}

function fill(text: string, valueOf: (name: string) => string | undefined): string {
  const replace = (
    whole: string,
    ...[bare, braced, colon, operator, fallback]: (string | undefined)[]
  ): string => {
    const name = bare ?? braced;
    if (!name) return whole;
    const value = valueOf(name);
    const isSet = colon ? Boolean(value) : value !== undefined;
    if (isSet) return value ?? '';
    return operator === '-' ? fill(fallback ?? '', valueOf) : UNKNOWN;
  };
  return text.slice(0, MAX_LENGTH).replace(REFERENCE, replace).slice(0, MAX_LENGTH);
}
