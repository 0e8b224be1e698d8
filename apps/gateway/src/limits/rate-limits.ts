import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Problem, Readiness } from '@spanlab/service';
import { Client } from '@spanlab/service/postgres';
import { counter, logger } from '@spanlab/telemetry';
import pg from 'pg';
import { RateLimiterMemory, RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible';
import type { Player } from '../sessions/tokens.js';
import { settings } from '../settings.js';

const PER_MINUTE = { free: settings.RATE_LIMIT_FREE, pro: settings.RATE_LIMIT_PRO, password: 10 };
type Allowance = keyof typeof PER_MINUTE;

// The library would create the table itself, but two replicas that start together would collide.
// Statements sent as one string share a transaction, which holds the lock.
const CREATE_TABLE = `
  SELECT pg_advisory_xact_lock(hashtext('gateway.rate_limits'));
  CREATE SCHEMA IF NOT EXISTS gateway;
  CREATE UNLOGGED TABLE IF NOT EXISTS gateway.rate_limits (
    key varchar(255) PRIMARY KEY, points integer NOT NULL DEFAULT 0, expire bigint
  )`;

const decisions = counter('rate_limit.decisions', { description: 'Signed-in requests', unit: '{request}' });

/** Counts in PostgreSQL, so that every replica shares one count. While it is away, each counts alone. */
@Injectable()
export class RateLimits implements OnModuleInit, OnApplicationShutdown {
  private readonly pool = new pg.Pool({
    connectionString: settings.DATABASE_URL,
    application_name: 'gateway',
    Client,
    max: 5,
    connectionTimeoutMillis: 2_000,
    query_timeout: 2_000,
    idleTimeoutMillis: 300_000,
  });
  private readonly limiters = {
    free: this.limiter('free'),
    pro: this.limiter('pro'),
    password: this.limiter('password'),
  };

  constructor(readiness: Readiness) {
    this.pool.on('error', ({ message }) => logger.warn(`An idle PostgreSQL connection ended: ${message}`));
    readiness.needs('postgresql', () => this.pool.query('SELECT 1'));
    for (const tier of ['free', 'pro']) {
      for (const outcome of ['allowed', 'limited']) decisions.add(0, { tier, outcome });
    }
  }

  async onModuleInit(): Promise<void> {
    await this.pool.query({ text: CREATE_TABLE, query_timeout: 30_000 } as pg.QueryConfig);
  }

  async spendRequest({ id, tier, passwordVersion }: Player): Promise<void> {
    const refusal = await this.spend(
      tier,
      // A token that a new password has ended must not use up the new one's requests.
      `${id}:${passwordVersion}`,
      `The ${tier} tier allows ${PER_MINUTE[tier]} requests a minute.`,
    );
    decisions.add(1, { tier, outcome: refusal ? 'limited' : 'allowed' });
    if (refusal) throw refusal;
  }

  async spendPasswordTry(username: string): Promise<void> {
    const refusal = await this.spend(
      'password',
      username,
      `A username gets ${PER_MINUTE.password} tries a minute.`,
    );
    if (refusal) throw refusal;
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.end();
  }

  private async spend(allowance: Allowance, key: string, rule: string): Promise<Problem | undefined> {
    try {
      await this.limiters[allowance].consume(key);
      return undefined;
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const retryAfterSeconds = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      return new Problem(429, `${rule} Try again in ${retryAfterSeconds} s.`, { retryAfterSeconds });
    }
  }

  private limiter(allowance: Allowance): RateLimiterPostgres {
    const rule = { keyPrefix: allowance, points: PER_MINUTE[allowance], duration: 60 };
    return new RateLimiterPostgres({
      ...rule,
      storeClient: this.pool,
      storeType: 'pool',
      schemaName: 'gateway',
      tableName: 'rate_limits',
      tableCreated: true,
      insuranceLimiter: new RateLimiterMemory(rule),
    });
  }
}
