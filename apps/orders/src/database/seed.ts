import { seededPlayer } from '@spanlab/service';
import type { PrismaClient } from '../generated/client.js';
import { catalogue } from '../products/catalogue.js';

/** Fills a new database, in one transaction. A player who is deleted later stays deleted. */
export async function seedOnce(prisma: PrismaClient, players: number): Promise<void> {
  if (await prisma.product.findFirst()) return;
  const users = Array.from({ length: players }, (_, at) => seededPlayer(at + 1));
  await prisma.$transaction([
    prisma.product.createMany({ data: catalogue, skipDuplicates: true }),
    prisma.user.createMany({ data: users, skipDuplicates: true }),
  ]);
}
