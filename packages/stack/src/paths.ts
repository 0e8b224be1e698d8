import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Environment } from './types.js';

/** The checkout that this package was built in. */
export const repoRoot: string = resolve(import.meta.dirname, '../../..');

/** Where `npm start` keeps its data and logs. */
export function defaultDir(): string {
  return resolve(process.env.SPANLAB_DIR || join(repoRoot, '.spanlab'));
}

/** Downloads and built programs, shared by every checkout of this user. */
export function cacheDir(env: Environment = process.env): string {
  return resolve(env.SPANLAB_CACHE_DIR || join(homedir(), '.cache', 'spanlab'));
}
