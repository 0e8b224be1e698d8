import { logger } from '@spanlab/telemetry';
import pg from 'pg';
import { settings } from '../settings.js';

const RETRY_MS = 1_000;

/** Listens on a PostgreSQL channel, and connects again whenever the connection ends. Returns its own stop. */
export async function listen(
  channel: string,
  onMessage: (payload: string) => void,
): Promise<() => Promise<void>> {
  let client: pg.Client;
  let retry: NodeJS.Timeout | undefined;
  let stopped = false;

  async function connect(): Promise<void> {
    const attempt = new pg.Client({
      connectionString: settings.DATABASE_URL,
      application_name: 'gateway-live',
      connectionTimeoutMillis: 5_000,
      keepAlive: true,
    });
    client = attempt;
    attempt.on('notification', ({ payload }) => payload && onMessage(payload));
    attempt.on('error', ({ message }) => logger.warn(`Live updates lost PostgreSQL: ${message}`));
    attempt.once('end', () => {
      if (!stopped) retry = setTimeout(() => void connect(), RETRY_MS);
    });
    try {
      await attempt.connect();
      await attempt.query(`LISTEN ${attempt.escapeIdentifier(channel)}`);
    } catch {
      // Readiness reports the outage. Ending the client schedules the next try.
      await attempt.end();
    }
  }

  await connect();
  return async () => {
    stopped = true;
    clearTimeout(retry);
    await client.end();
  };
}
