// One library of each kind: an ES module and a CommonJS one that we patch, one that upstream does, and a logger.
import { serve } from '@hono/node-server';
import { withSpan } from '@spanlab/telemetry';
import { Hono } from 'hono';
import Redis from 'ioredis';
import pg from 'pg';
import pino from 'pino';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
const redis = new Redis(process.env.REDIS_URL);

const app = new Hono().get('/items/:id', async (c) => {
  log.info('reading item');
  await redis.get('item');
  await withSpan('load', () => pool.query('SELECT 1 FROM pg_class LIMIT 1'));
  return c.text(process.version);
});

Promise.all([redis.ping(), pool.query('SELECT 1')]).then(() =>
  serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, ({ port }) => console.log(`port ${port}`)),
);
