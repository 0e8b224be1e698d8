import { randomBytes } from 'node:crypto';
import { databaseUrl, readSettings, serviceUrl, wholeNumber } from '@spanlab/service';
import { z } from 'zod';

export const settings = readSettings({
  ORDERS_URL: serviceUrl(3002),
  LEADERBOARD_URL: serviceUrl(3003),
  DATABASE_URL: databaseUrl,
  // A random secret is safe, but ends every sign-in at a restart, and replicas cannot share it.
  SESSION_SECRET: z.string().min(32).default(randomBytes(32).toString('hex')),
  RATE_LIMIT_FREE: wholeNumber(1, 100_000_000).default(60),
  RATE_LIMIT_PRO: wholeNumber(1, 100_000_000).default(600),
});

export const ordersService = { name: 'orders', url: settings.ORDERS_URL };
export const leaderboardService = { name: 'leaderboard', url: settings.LEADERBOARD_URL };
