import { z } from 'zod';
import { pageQuery } from './paging.js';

// As ranges, because an OpenAPI pattern has no flags and so no \p{Cc}.
const CONTROLS = String.raw`\u0000-\u001f\u007f-\u009f`;
const error = 'must hold no control characters';
// PostgreSQL stores no NUL, and half a surrogate pair is no UTF-8.
const printable = z
  .string()
  .regex(new RegExp(`^[^${CONTROLS}]*$`), { error })
  .refine((text) => text.isWellFormed(), { error });
const username = printable
  .trim()
  .min(3)
  .max(32)
  .meta({
    description: '3 to 32 characters. Spaces at either end are dropped, and do not count',
    maxLength: undefined,
    pattern: String.raw`^ *[^\s${CONTROLS}][^${CONTROLS}]{1,30}[^\s${CONTROLS}] *$`,
  });
const password = printable.min(8).max(128);
const email = z.string().max(254, { abort: true }).check(z.email());
const tier = z.enum(['free', 'pro']);
export type Tier = z.output<typeof tier>;

export const newUser = z.strictObject({
  username,
  email: email.optional().describe('Stored only with a password'),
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
  email: z.string().nullable().optional().describe('Shown to its owner only. Null without a password'),
  tier,
  hasPassword: z.boolean(),
  createdAt: z.iso.datetime(),
});
export type User = z.output<typeof user>;

export const userList = z.object({ users: z.array(user), total: z.int() });
export type UserList = z.output<typeof userList>;

/** The header in which the gateway names the signed-in player to orders. */
export const PLAYER_HEADER = 'x-player-id';

/** How many new passwords the player had had at sign-in. Orders states it then, and checks it on each call. */
export const PASSWORD_VERSION_HEADER = 'x-password-version';
