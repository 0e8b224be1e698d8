import { Injectable } from '@nestjs/common';
import {
  Problem,
  signInAgain,
  type Credentials,
  type NewUser,
  type User,
  type UserChange,
  type UserList,
  type UserQuery,
} from '@spanlab/service';
import { counter, withSpan } from '@spanlab/telemetry';
import { isDuplicate, isMissingRow } from '../database/errors.js';
import type { User as UserRow } from '../generated/client.js';
import { checkMayChange, checkMayDelete, checkNewName, emailAfter, isOpen } from './account-rules.js';
import type { SignIn } from './current-sign-in.js';
import { hashPassword, matchesPassword } from './passwords.js';
import { NameTaken, UsersRepository } from './users.repository.js';

const signUps = counter('users.sign_ups', { description: 'New players', unit: '{player}' });

const noSuchUser = (): Problem => Problem.about('id', 'is no player', 404);

function toUser({ id, username, tier, passwordHash, createdAt }: UserRow): User {
  return { id, username, tier, hasPassword: passwordHash !== null, createdAt: createdAt.toISOString() };
}

const toOwnUser = (row: UserRow): User => ({ ...toUser(row), email: isOpen(row) ? null : row.email });

async function hashed(password: string | undefined): Promise<string | undefined> {
  return password && withSpan('hash password', () => hashPassword(password));
}

function refuse(error: unknown, signIn?: SignIn): never {
  if (error instanceof NameTaken || isDuplicate(error))
    throw Problem.about('username', 'is taken, or looks like a name that is', 409);
  if (!isMissingRow(error)) throw error;
  // The account was deleted, or got a new password, while this request was under way.
  throw signIn ? signInAgain() : noSuchUser();
}

@Injectable()
export class UsersService {
  constructor(private readonly users: UsersRepository) {}

  async create({ password, email, ...fields }: NewUser): Promise<User> {
    checkNewName(fields.username);
    const secrets = password ? { email, passwordHash: await hashed(password) } : {};
    const row = await this.users.create({ ...fields, ...secrets }).catch(refuse);
    signUps.add(1, { tier: row.tier });
    return toOwnUser(row);
  }

  async list(query: UserQuery): Promise<UserList> {
    const [rows, total] = await this.users.list(query);
    return { users: rows.map(toUser), total };
  }

  async read(id: string, readerId: string | undefined, signIn?: SignIn): Promise<User> {
    const row = await this.require(id);
    // A new password may have come, with an email, since the guard looked.
    if (signIn?.id === id && row.passwordVersion > signIn.passwordVersion) throw signInAgain();
    return id === readerId ? toOwnUser(row) : toUser(row);
  }

  /** Without `signIn` the caller is an operator, who may also change a seeded player. */
  async update(id: string, change: UserChange, signIn?: SignIn): Promise<User> {
    const row = await this.require(id);
    const username = change.username === row.username ? undefined : change.username;
    if (signIn) checkMayChange(row, { ...change, username });
    if (username) checkNewName(username);
    const passwordHash = await hashed(change.password);
    const changed = await this.users
      .update(
        { id, passwordVersion: signIn?.passwordVersion },
        { username, passwordHash, email: emailAfter(row, change), tier: change.tier },
      )
      .catch((error: unknown) => refuse(error, signIn));
    return toOwnUser(changed);
  }

  async remove(id: string, signIn?: SignIn): Promise<void> {
    const row = await this.require(id);
    if (signIn) checkMayDelete(row);
    await this.users
      .remove({ id, passwordVersion: signIn?.passwordVersion })
      .catch((error: unknown) => refuse(error, signIn));
  }

  async verify({ username, password = '' }: Credentials): Promise<{ user: User; passwordVersion: number }> {
    const row = await this.users.find({ username });
    const hash = row?.passwordHash;
    if (!row || (hash && !(await withSpan('check password', () => matchesPassword(password, hash))))) {
      throw new Problem(401, 'That username and password do not match.');
    }
    return { user: toOwnUser(row), passwordVersion: row.passwordVersion };
  }

  private async require(id: string): Promise<UserRow> {
    const row = await this.users.find({ id });
    if (!row) throw noSuchUser();
    return row;
  }
}
