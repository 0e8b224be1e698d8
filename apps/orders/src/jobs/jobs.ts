import {
  Injectable,
  type BeforeApplicationShutdown,
  type OnApplicationShutdown,
  type OnModuleInit,
} from '@nestjs/common';
import { Client } from '@spanlab/service/postgres';
import { logger, withSpan } from '@spanlab/telemetry';
import { fromPrisma, PgBoss, type JobResult, type JobWithMetadata } from 'pg-boss';
import type { Transaction } from '../database/database.js';
import { settings } from '../settings.js';
import { watchBacklog } from './backlog.js';

const QUEUES = ['deliveries', 'player-changes'] as const;
type Queue = (typeof QUEUES)[number];
type Handler<Data> = (data: Data, isLastTry: boolean) => Promise<void>;

const deadLetters = (queue: Queue): string => `${queue}-dead`;
const POOL = { connectionString: settings.DATABASE_URL, application_name: 'orders-jobs', max: 3, Client };
const WORK = { batchSize: 20, pollingIntervalSeconds: 0.5, burstWhenBatchFull: true } as const;
const DEAD_LETTER_SECONDS = 365 * 24 * 3_600;

/** The job queue: pg-boss, in the same PostgreSQL as the orders. A job runs at least once. */
@Injectable()
export class Jobs implements OnModuleInit, BeforeApplicationShutdown, OnApplicationShutdown {
  private readonly boss = new PgBoss({
    ...POOL,
    schedule: false,
    // How soon the jobs of a replica that died are noticed, once their time is up.
    superviseIntervalSeconds: 5,
    monitorIntervalSeconds: 5,
    // Each job carries its context in its own data, as it must with a queue that knows nothing of tracing.
    openTelemetry: { enabled: false },
  });
  private stopWatching?: () => void;

  async onModuleInit(): Promise<void> {
    this.boss.on('error', ({ message }) => logger.warn(`The job queue will try again: ${message}`));
    await this.boss.start();
    for (const queue of QUEUES) {
      await this.boss.createQueue(deadLetters(queue), { retentionSeconds: DEAD_LETTER_SECONDS });
      await this.boss.createQueue(queue, { deadLetter: deadLetters(queue), deleteAfterSeconds: 3_600 });
    }
    this.stopWatching = watchBacklog(this.boss, [...QUEUES, ...QUEUES.map(deadLetters)]);
  }

  /** The job exists if and only if the transaction commits. `data` runs inside the producer's span. */
  send(transaction: Transaction, queue: Queue, data: () => object): Promise<void> {
    const attributes = { 'messaging.system': 'pg-boss', 'messaging.destination.name': queue };
    return withSpan(`send ${queue}`, { kind: 'producer', attributes }, async () => {
      await this.boss.send(queue, data(), {
        db: fromPrisma(transaction),
        expireInSeconds: settings.JOB_TIMEOUT_SECONDS,
        retryLimit: settings.JOB_RETRIES,
        retryDelay: 1,
        retryBackoff: true,
        retryDelayMax: 20,
      });
    });
  }

  async work<Data>(queue: Queue, handle: Handler<Data>): Promise<void> {
    if (!settings.DELIVERY_WORKER) return;
    const settle = ({ id, data, retryCount, retryLimit }: JobWithMetadata<Data>): Promise<JobResult> =>
      handle(data, retryCount >= retryLimit).then(
        () => ({ id, status: 'completed' }),
        (error: Error) => ({ id, status: 'failed', output: { message: error.message } }),
      );
    await this.boss.work(
      queue,
      { ...WORK, includeMetadata: true, perJobResults: true },
      (jobs: JobWithMetadata<Data>[]) => Promise.all(jobs.map(settle)),
    );
  }

  /** Puts jobs that ran out of retries back on their queues, and says how many. */
  async redrive(): Promise<number> {
    const moved = await Promise.all(QUEUES.map((queue) => this.boss.redrive(deadLetters(queue))));
    return moved.reduce((sum, count) => sum + count);
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopWatching?.();
    await Promise.all(QUEUES.map((queue) => this.boss.offWork(queue, { wait: true })));
  }

  onApplicationShutdown(): Promise<void> {
    return this.boss.stop();
  }
}
