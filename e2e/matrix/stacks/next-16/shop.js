import pg from 'pg';
import pino from 'pino';

export const log = pino();

// Each route has a bundle of its own, and all are to share one pool.
const pool = (globalThis.pool ??= new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 }));
export const query = (n) => pool.query(`SELECT pg_sleep(0.01) AS request_${Number(n)}`);
