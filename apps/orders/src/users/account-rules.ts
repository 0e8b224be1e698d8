import { isSeededPlayer, Problem, type UserChange } from '@spanlab/service';
import type { User as UserRow } from '../generated/client.js';
import { nameKey } from './name-key.js';

const SIGN_UP = 'Sign up for an account of your own';

/** Anyone may sign in to an account that has no password. */
export const isOpen = ({ passwordHash }: UserRow): boolean => passwordHash === null;

/** A seeded player belongs to everyone, unless an earlier release let someone put a password on it. */
const isShared = (row: UserRow): boolean => isSeededPlayer(row.id) && isOpen(row);

export function checkNewName(username: string): void {
  if (nameKey(username) === '') throw Problem.about('username', 'must hold a visible character');
  // After U+202E, "nimda" is drawn as "admin".
  if (/[\u202a-\u202e\u2066-\u2069]/.test(username))
    throw Problem.about('username', 'must hold no characters that override the direction of text');
}

export function checkMayChange(row: UserRow, change: UserChange): void {
  const locked = (['password', 'username'] as const).find((field) => change[field] !== undefined);
  if (locked && isShared(row))
    throw Problem.about(locked, `cannot be set on a seeded player, whom everyone shares. ${SIGN_UP}`, 403);
}

export function checkMayDelete(row: UserRow): void {
  if (isShared(row))
    throw Problem.about(
      'id',
      `is a seeded player, whom everyone shares and nobody can delete. ${SIGN_UP}`,
      403,
    );
}

/**
 * What a change does to the stored email: undefined leaves it. An open account takes none. One that an earlier
 * release stored goes when the first password comes, because anyone may be the one who sets it.
 */
export function emailAfter(row: UserRow, { email, password }: UserChange): string | null | undefined {
  if (!isOpen(row)) return email;
  if (password) return email ?? null;
  return email === null ? null : undefined;
}
