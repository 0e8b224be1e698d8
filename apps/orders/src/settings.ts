import { databaseUrl, readSettings, serviceUrl, wholeNumber } from '@spanlab/service';
import { z } from 'zod';

export const settings = readSettings({
  DATABASE_URL: databaseUrl,
  DB_POOL_SIZE: wholeNumber(1, 100).default(5),
  LEADERBOARD_URL: serviceUrl(3003),
  SEED_PLAYERS: wholeNumber(0, 100_000).default(500),
  DELIVERY_WORKER: z.stringbool().default(true),
  JOB_TIMEOUT_SECONDS: wholeNumber(1, 3_600).default(15),
  JOB_RETRIES: wholeNumber(0, 100).default(12),
});
