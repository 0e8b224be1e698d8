import { readFileSync } from 'node:fs';
import type { LabStack } from '@spanlab/labs';
import { z } from 'zod';

export interface Settings {
  host: string;
  port: number;
  stack: LabStack;
}

const origin = z.url({ protocol: /^https?$/ }).transform((url) => new URL(url).origin);

const schema = z.object({
  HOST: z.string().min(1).default('127.0.0.1'),
  PORT: z.coerce.number().int().min(0).max(65535).default(3006),
  WEB_URL: origin,
  GATEWAY_URL: origin,
  ORDERS_URL: origin,
  LEADERBOARD_URL: origin,
  PARTNERS_URL: origin,
  INSPECTOR_URL: origin,
  DATABASE_URL: z.string().min(1),
  MONGODB_URI: z.string().min(1),
  LAB_KEY: z.string().min(1),
});

/** Compose keeps a generated key in a file. One that the presenter sets wins. */
function labKeyOf({ LAB_KEY, LAB_KEY_FILE }: NodeJS.ProcessEnv): string | undefined {
  if (LAB_KEY || !LAB_KEY_FILE) return LAB_KEY;
  try {
    return readFileSync(LAB_KEY_FILE, 'utf8').trim();
  } catch (cause) {
    throw new Error(`The lab server cannot start.\nLAB_KEY_FILE: ${(cause as Error).message}`, { cause });
  }
}

export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const parsed = schema.safeParse({ ...environment, LAB_KEY: labKeyOf(environment) });
  if (!parsed.success) throw new Error(`The lab server cannot start.\n${z.prettifyError(parsed.error)}`);
  const env = parsed.data;
  return {
    host: env.HOST,
    port: env.PORT,
    stack: {
      urls: {
        web: env.WEB_URL,
        gateway: env.GATEWAY_URL,
        orders: env.ORDERS_URL,
        leaderboard: env.LEADERBOARD_URL,
        partners: env.PARTNERS_URL,
        inspector: env.INSPECTOR_URL,
      },
      databaseUrl: env.DATABASE_URL,
      mongoUri: env.MONGODB_URI,
      labKey: env.LAB_KEY,
    },
  };
}
