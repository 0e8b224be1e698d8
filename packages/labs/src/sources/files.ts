import path from 'node:path';
import type { Lab } from '../lab.js';
import type { Variant } from '../protocol.js';
import { repositoryRoot } from '../repository.js';

/** From the repository root, as people see it. */
export function sourcePath(lab: Lab, variant: Variant): string {
  return path.posix.join('apps', lab.pair.app, lab.pair[variant]);
}

export function sourceFile(lab: Lab, variant: Variant, root = repositoryRoot): string {
  return path.join(root, sourcePath(lab, variant));
}
