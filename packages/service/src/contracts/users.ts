import { z } from 'zod';
import { pageQuery } from './paging.js';

// PostgreSQL stores no NUL, and half a surrogate pair is no UTF-8.
const printable = z.string().regex(/^[^\p{Cc}\p{Cs}]*$/u, { error: 'must hold no control characters' });
const username = printable.trim().min(3).max(32);
const password = printable.min(8).max(128);
const email = z.string().max(254, { abort: true }).pipe(z.email());
const tier = z.enum(['free', 'pro']);
export type Tier = z.output<typeof tier>;

export const newUser = z.strictObject({
  username,
  email: email.optional(),
  password: password.optional().describe('Without one, anyone may sign in as this player'),
  tier: tier.default('free'),
});
export type NewUser = z.output<typeof newUser>;

export const userChange = z.strictObject({ username, email: email.nullable(), password, tier }).partial();
export type UserChange = z.output<typeof userChange>;

export const credentials = z.strictObject({ username, password: printable.max(128).optional() });
export type Credentials = z.output<typeof credentials>;

export const userQuery = pageQuery.extend({ search: printable.max(32).optional() });
export type UserQuery = z.output<typeof userQuery>;

export const user = z.object({
  id: z.uuid(),
  username: z.string(),
  email: z.string().nullable().optional().describe('Shown to its owner only'),
  tier,
  hasPassword: z.boolean(),
  createdAt: z.iso.datetime(),
});
export type User = z.output<typeof user>;

export const userList = z.object({ users: z.array(user), total: z.int() });
export type UserList = z.output<typeof userList>;

/** The header in which the gateway names the signed-in player to orders. */
export const PLAYER_HEADER = 'x-player-id';
