import { Injectable } from '@nestjs/common';
import {
  Problem,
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
import { hashPassword, matchesPassword } from './passwords.js';
import { UsersRepository } from './users.repository.js';

const signUps = counter('users.sign_ups', { description: 'New players', unit: '{player}' });

const noSuchUser = (): Problem => Problem.about('id', 'is no player', 404);

function toUser({ id, username, tier, passwordHash, createdAt }: UserRow): User {
  return { id, username, tier, hasPassword: passwordHash !== null, createdAt: createdAt.toISOString() };
}

const toOwnUser = (row: UserRow): User => ({ ...toUser(row), email: row.email });

async function hashed(password: string | undefined): Promise<string | undefined> {
  return password && withSpan('hash password', () => hashPassword(password));
}

function refuse(error: unknown): never {
  if (isDuplicate(error)) throw Problem.about('username', 'is taken', 409);
  throw isMissingRow(error) ? noSuchUser() : error;
}

@Injectable()
export class UsersService {
  constructor(private readonly users: UsersRepository) {}

  async create({ password, ...fields }: NewUser): Promise<User> {
    const row = await this.users.create({ ...fields, passwordHash: await hashed(password) }).catch(refuse);
    signUps.add(1, { tier: row.tier });
    return toOwnUser(row);
  }

  async list(query: UserQuery): Promise<UserList> {
    const [rows, total] = await this.users.list(query);
    return { users: rows.map(toUser), total };
  }

  async read(id: string, readerId: string | undefined): Promise<User> {
    const row = await this.users.find({ id });
    if (!row) throw noSuchUser();
    return id === readerId ? toOwnUser(row) : toUser(row);
  }

  async update(id: string, { password, ...fields }: UserChange): Promise<User> {
    return toOwnUser(
      await this.users.update(id, { ...fields, passwordHash: await hashed(password) }).catch(refuse),
    );
  }

  remove(id: string): Promise<void> {
    return this.users.remove(id).catch(refuse);
  }

  async verify({ username, password = '' }: Credentials): Promise<User> {
    const row = await this.users.find({ username });
    const hash = row?.passwordHash;
    if (!row || (hash && !(await withSpan('check password', () => matchesPassword(password, hash))))) {
      throw new Problem(401, 'That username and password do not match.');
    }
    return toOwnUser(row);
  }
}
