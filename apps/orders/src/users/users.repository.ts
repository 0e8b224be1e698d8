import { Injectable } from '@nestjs/common';
import type { UserQuery } from '@spanlab/service';
import { Database } from '../database/database.js';
import type { Prisma, User as UserRow } from '../generated/client.js';
import { PlayerSync } from './player-sync.js';

/** Prisma passes `contains` to LIKE as it is, where these three characters are operators. */
const asLiteral = (text: string): string => text.replace(/[\\%_]/g, '\\$&');

@Injectable()
export class UsersRepository {
  constructor(
    private readonly database: Database,
    private readonly sync: PlayerSync,
  ) {}

  create(data: Prisma.UserCreateInput): Promise<UserRow> {
    return this.database.prisma.user.create({ data });
  }

  find(where: { id: string } | { username: string }): Promise<UserRow | null> {
    return this.database.prisma.user.findFirst({ where });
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

  update(id: string, data: Prisma.UserUpdateInput): Promise<UserRow> {
    return this.database.prisma.$transaction(async (transaction) => {
      const user = await transaction.user.update({
        where: { id },
        data: { ...data, version: { increment: 1 } },
      });
      if (data.username)
        await this.sync.queue(transaction, id, { username: user.username, version: user.version });
      return user;
    });
  }

  remove(id: string): Promise<void> {
    return this.database.prisma.$transaction(async (transaction) => {
      await transaction.user.delete({ where: { id } });
      await this.sync.queue(transaction, id, null);
    });
  }
}
