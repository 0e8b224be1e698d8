import type { PrismaClient } from '../generated/client.js';
import { nameKey } from '../users/name-key.js';

const BATCH = 5_000;

/** Gives a key to each name that was stored without one. A migration cannot: SQL lacks the Unicode tables. */
export async function fillNameKeys(prisma: PrismaClient): Promise<void> {
  for (let filled = BATCH; filled === BATCH;) {
    filled = await prisma.$transaction(async (transaction) => {
      // Replicas that start together take turns.
      await transaction.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('orders.fill_name_keys'))`;
      const rows = await transaction.user.findMany({
        where: { nameKey: null },
        select: { username: true },
        take: BATCH,
      });
      const names = rows.map(({ username }) => username);
      await transaction.$executeRaw`
        UPDATE "User" SET "nameKey" = given.key
        FROM unnest(${names}::text[], ${names.map(nameKey)}::text[]) AS given (name, key)
        WHERE username = given.name`;
      return rows.length;
    });
  }
}
