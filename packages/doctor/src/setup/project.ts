import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseEnv } from 'node:util';
import { at, InputError } from '../input-error.js';
import type { SetupRuleId, Severity } from '../model.js';
import { type Fields, text } from '../read/fields.js';
import { decodeText } from '../read/text.js';
import { type Installed, installedFor, namesIn } from './installed.js';

export type Environment = Record<string, string | undefined>;

export interface Project {
  name: string;
  dir: string;
  manifest: Fields;
  packages: Installed[];
  /** The packages that it depends on itself. */
  direct: Installed[];
  env: Environment;
}

export interface SetupFault {
  rule: SetupRuleId;
  severity: Severity;
  /** Tells this fault from others of its rule. */
  key: string;
  summary: string;
  fix: string;
  lab?: string;
}

export function readProject(dir: string, manifest: Fields, env: Environment): Project {
  const packages = installedFor(dir, manifest);
  if (packages.length === 0 && namesIn(manifest, 'dependencies').length > 0) {
    throw new InputError(
      existsSync(join(dir, '.pnp.cjs'))
        ? `${dir} uses Yarn Plug'n'Play, which the doctor cannot read. Install with nodeLinker: node-modules`
        : `the dependencies of ${dir} are not installed. Install them first`,
    );
  }
  return {
    name: text(manifest.name) || basename(dir),
    dir,
    manifest,
    packages,
    direct: packages.filter(({ name, through }) => name === through),
    env: { ...envFile(join(dir, '.env')), ...envFile(join(dir, '.env.local')), ...env },
  };
}

function envFile(file: string): Environment {
  // A Python project's `.env` may be a folder.
  return statSync(file, { throwIfNoEntry: false })?.isFile()
    ? at(file, () => parseEnv(decodeText(readFileSync(file))))
    : {};
}
