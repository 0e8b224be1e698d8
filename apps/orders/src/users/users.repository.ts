import { Injectable } from '@nestjs/common';
import type { UserQuery } from '@spanlab/service';
import { Database, type Transaction } from '../database/database.js';
import type { Prisma, User as UserRow } from '../generated/client.js';
import { nameKey } from './name-key.js';
import { PlayerSync } from './player-sync.js';

export class NameTaken extends Error {
  override readonly name = 'NameTaken';
}

/** A write that names the password that its caller signed in with finds no row once that has changed. */
interface AsSeen {
  id: string;
  passwordVersion?: number;
}
type Change = Partial<Pick<UserRow, 'username' | 'email' | 'passwordHash' | 'tier'>>;

/** Prisma passes `contains` to LIKE as it is, where these three characters are operators. */
const asLiteral = (text: string): string => text.replace(/[\\%_]/g, '\\$&');

/** Returns the name's key. A lock stands in for a unique index, which look-alikes already stored would break. */
async function reserveName(transaction: Transaction, username: string, ownerId?: string): Promise<string> {
  const key = nameKey(username);
  await transaction.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('orders.names'), hashtext(${key}))`;
  const others = await transaction.user.count({ where: { nameKey: key, id: { not: ownerId } } });
  if (others > 0) throw new NameTaken();
  return key;
}

@Injectable()
export class UsersRepository {
  constructor(
    private readonly database: Database,
    private readonly sync: PlayerSync,
  ) {}

  create(data: Prisma.UserCreateInput): Promise<UserRow> {
    return this.database.prisma.$transaction(async (transaction) =>
      transaction.user.create({ data: { ...data, nameKey: await reserveName(transaction, data.username) } }),
    );
  }

  find(where: { id: string } | { username: string }): Promise<UserRow | null> {
    return this.database.prisma.user.findFirst({ where });
  }

  async isCurrent({ id, passwordVersion }: Required<AsSeen>): Promise<boolean> {
    const where = { id, passwordVersion };
    return (await this.database.prisma.user.findFirst({ where, select: { id: true } })) !== null;
  }

  list({ search, limit, offset }: UserQuery): Promise<[UserRow[], number]> {
    const { user } = this.database.prisma;
    const where: Prisma.UserWhereInput = search
      ? { username: { contains: asLiteral(search), mode: 'insensitive' } }
      : {};
    return Promise.all([
      user.findMany({ where, orderBy: [{ createdAt: 'asc' }, { id: 'asc' }], skip: offset, take: limit }),
      user.count({ where }),
    ]);
  }

  update({ id, passwordVersion }: AsSeen, change: Change): Promise<UserRow> {
    return this.database.prisma.$transaction(async (transaction) => {
      const user = await transaction.user.update({
        where: { id, passwordVersion },
        data: {
          ...change,
          ...(change.username && { nameKey: await reserveName(transaction, change.username, id) }),
          ...(change.passwordHash && { passwordVersion: { increment: 1 } }),
          version: { increment: 1 },
        },
      });
      if (change.username)
        await this.sync.queue(transaction, id, { username: user.username, version: user.version });
      return user;
    });
  }

  remove({ id, passwordVersion }: AsSeen): Promise<void> {
    return this.database.prisma.$transaction(async (transaction) => {
      await transaction.user.delete({ where: { id, passwordVersion } });
      await this.sync.queue(transaction, id, null);
    });
  }
}
