import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { findingId } from '../finding-id.js';
import { InputError } from '../input-error.js';
import type { Diagnosis, Finding } from '../model.js';
import { applyTuning, checkTuning, type Tuning } from '../options.js';
import { switchedOff } from '../skipped.js';
import { printable } from '../wording.js';
import { readManifest } from './installed.js';
import { type Project, readProject } from './project.js';
import { unchecked } from './unchecked.js';
import type { Environment } from './variables.js';

/**
 * What is wrong with a project's installed packages and `OTEL_*` settings, and with those of its workspaces.
 * It reads files and runs none. `env` wins over the project's `.env` files. Rejects with an InputError.
 */
export async function checkSetup(dir: string, env: Environment, tuning: Tuning = {}): Promise<Finding[]> {
  return (await setupDiagnosisOf(dir, env, tuning)).findings;
}

/** As `checkSetup`, with what could not be checked. */
export async function setupDiagnosisOf(
  dir: string,
  env: Environment,
  tuning: Tuning = {},
): Promise<Diagnosis> {
  checkTuning(tuning);
  const root = await realpath(dir).catch(() => undefined);
  if (!root || !(await stat(root)).isDirectory()) throw new InputError(`${dir} is not a folder`);
  // Loaded here, so that reading traces does not wait for semver, globs and YAML.
  const { CHECKS } = await import('./checks.js');
  const { workspacesOf } = await import('./workspaces.js');
  const manifest = existsSync(join(root, 'package.json')) ? readManifest(root) : undefined;
  const { folders, unmatched } = workspacesOf(root, manifest ?? {});
  const projects = [
    readProject(root, manifest ?? {}, env),
    ...folders.map((folder) => readProject(folder, readManifest(folder), env)),
  ];
  if (!manifest && !projects.some(hasSettings) && folders.length === 0) {
    throw new InputError(
      `${root} has no package.json, and no OTEL_* variable is set: there is nothing to check`,
    );
  }
  const findings = new Map<string, Finding>();
  for (const project of projects) {
    for (const { key, ...fault } of CHECKS.flatMap((check) => [...check(project)])) {
      // Workspaces that share a fault share one finding.
      if (findings.has(fault.summary)) continue;
      findings.set(fault.summary, {
        id: findingId(fault.rule, `${project.name}\n${key}`),
        ...fault,
        service: printable(project.name),
        traceIds: [],
        spanIds: [],
        evidence: { traces: 0, count: 1 },
      });
    }
  }
  return {
    findings: applyTuning([...findings.values()], tuning),
    skipped: [...unchecked(projects, unmatched), ...switchedOff(tuning)],
  };
}

/** A project in another language still has settings to check. Tools set the detectors for all that they start. */
function hasSettings({ env }: Project): boolean {
  return Object.keys(env).some((name) => /^OT(?:EL|LP)_(?!NODE_)/.test(name));
}
