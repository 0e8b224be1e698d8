import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type { Lab } from '../lab.js';
import type { Variant } from '../protocol.js';

/** The folder that holds `apps/`, `labs/` and `packages/`. */
export const repositoryRoot = path.resolve(import.meta.dirname, '../../../..');
export const labsRoot = path.join(repositoryRoot, 'labs');
/** Mirrors `labs/`. It lies outside it, so that `labs/` can be read-only, or absent. */
export const compiledRoot = path.join(repositoryRoot, 'packages/labs/dist/compiled');
export const manifestFile = path.join(compiledRoot, 'manifest.json');

/** What the preloads need to know of a lab. The manifest is a list of these. */
export interface CompiledLab extends Pick<Lab, 'id' | 'app' | 'switches' | 'standsFor'> {
  /** The shop's built files, from the root, and the compiled file of the lab that replaces each. */
  swaps: Record<string, string>;
  /** In a lab of second copies: the shop's built file that a copy's stand-in replaces. */
  replaces?: string;
  /** Why `broken.ts` could not be compiled. */
  fault?: string;
  /** Changes with anything that it was compiled from. */
  stamp: string;
}

export function labIds(): string[] {
  if (!existsSync(labsRoot)) return [];
  return readdirSync(labsRoot).filter((name) => existsSync(path.join(labsRoot, name, 'lab.ts')));
}

export function appFolder(app: string): string {
  return path.join(repositoryRoot, 'apps', app);
}

export function compiledFile(labId: string, name: string): string {
  return path.join(compiledRoot, labId, `${name}.js`);
}

/** The part of a lab that says where its two files are. */
export type Placed = Pick<Lab, 'id'> & Partial<Pick<Lab, 'standsFor'>>;

/** Whether the lab's two sides are YAML, which is not compiled. The attendee's own file may be missing. */
export function isYaml({ id }: Placed): boolean {
  return existsSync(path.join(labsRoot, id, 'fixed.yml'));
}

/** From the repository root, as people see it. */
export function sourcePath(lab: Placed, variant: Variant): string {
  const own = `labs/${lab.id}/${variant}.${isYaml(lab) ? 'yml' : 'ts'}`;
  return variant === 'fixed' && !existsSync(path.join(repositoryRoot, own)) ? (lab.standsFor ?? own) : own;
}

export function sourceFile(lab: Placed, variant: Variant, root = repositoryRoot): string {
  return path.join(root, sourcePath(lab, variant));
}
