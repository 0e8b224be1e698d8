import { gauge } from '@spanlab/telemetry';
import type { PgBoss } from 'pg-boss';

const READ_EVERY_MS = 5_000;

const backlog = gauge('orders.jobs.backlog', {
  description: 'Jobs waiting in a queue. Every replica reports the same figure',
  unit: '{job}',
});

/** Returns the function that stops it. */
export function watchBacklog(boss: PgBoss, queues: string[]): () => void {
  async function read(): Promise<void> {
    // While PostgreSQL is away the last figures stand, and readiness reports the outage.
    const found = await boss.getQueues(queues).catch(() => []);
    for (const { name, queuedCount } of found) backlog.set(queuedCount, { queue: name });
  }
  void read();
  const timer = setInterval(() => void read(), READ_EVERY_MS).unref();
  return () => clearInterval(timer);
}
