import path from 'node:path';

/** The folder that holds `apps/` and `packages/`. */
export const repositoryRoot = path.resolve(import.meta.dirname, '../../..');

export function appSourceDir(app: string): string {
  return path.join(repositoryRoot, 'apps', app);
}
