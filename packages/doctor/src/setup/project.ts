import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../input-error.js';
import type { CodeLocation, SetupRuleId, Severity } from '../model.js';
import { type Fields, text } from '../read/fields.js';
import { type Installed, installedFor, namesIn } from './installed.js';
import { type Environment, readVariables, type Variables } from './variables.js';

export interface Project extends Variables {
  name: string;
  dir: string;
  manifest: Fields;
  packages: Installed[];
  /** The packages that it depends on itself. */
  direct: Installed[];
}

export interface SetupFault {
  rule: SetupRuleId;
  severity: Severity;
  /** Tells this fault from others of its rule. */
  key: string;
  location?: CodeLocation;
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
    ...readVariables(dir, env),
  };
}
