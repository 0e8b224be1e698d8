import { hash } from 'node:crypto';
import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import { Readiness } from '@spanlab/service';
import { Client } from '@spanlab/service/postgres';
import { untraced } from '@spanlab/telemetry';
import { PrismaClient, type Prisma } from '../generated/client.js';
import { settings } from '../settings.js';
import { fillNameKeys } from './fill-name-keys.js';
import { migrate } from './migrate.js';
import { seedOnce } from './seed.js';

export type Transaction = Prisma.TransactionClient;

const PATIENCE_MS = 20_000;

// One span for each Prisma call. `detailed` shows its inner steps, through @prisma/instrumentation.
process.env.TELEMETRY_PRISMA_SPANS ??= 'compact';

export function connect(name: string): PrismaClient {
  const pool = {
    connectionString: settings.DATABASE_URL,
    application_name: name,
    Client,
    max: settings.DB_POOL_SIZE,
    connectionTimeoutMillis: PATIENCE_MS,
    idleTimeoutMillis: 300_000,
  };
  // A connection parses a named statement once. Values are parameters, so the statements are few.
  const adapter = new PrismaPg(pool, { statementNameGenerator: ({ sql }) => hash('sha1', sql) });
  return new PrismaClient({
    adapter,
    // The other formats quote the query's arguments in the error.
    errorFormat: 'minimal',
    transactionOptions: { maxWait: PATIENCE_MS, timeout: PATIENCE_MS },
  });
}

@Injectable()
export class Database implements OnModuleInit, OnApplicationShutdown {
  readonly prisma = connect('orders');

  constructor(readiness: Readiness) {
    readiness.needs('postgresql', () => this.prisma.$queryRaw`SELECT 1`);
  }

  onModuleInit(): Promise<void> {
    return untraced(async () => {
      await migrate(settings.DATABASE_URL);
      await seedOnce(this.prisma, settings.SEED_PLAYERS);
      await fillNameKeys(this.prisma);
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.prisma.$disconnect();
  }
}
