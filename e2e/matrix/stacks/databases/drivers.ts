import { describe, expect, test } from 'vitest';
import type { Stack } from '../../harness/stack.js';
import { crowd, type Expected } from './crowd.js';

const SELECT = { spans: ['SELECT'] };

function mysqlCases(name: string): Record<string, Expected> {
  const ways = ['callback', 'connection', 'events', 'cluster', 'getConnection'];
  return {
    ...Object.fromEntries(ways.map((way) => [`${name} ${way}`, SELECT])),
    [`${name} error`]: { spans: ['SELECT missing'], fails: '1146' },
    [`${name} unreachable`]: { spans: ['mysql.connect'], fails: true, unmarked: true },
  };
}

const CASES: Record<string, Expected> = {
  'pg callback': SELECT,
  'pg cursor': { spans: ['SELECT', 'COMMIT'] },
  'postgres.js': SELECT,
  'postgres.js transaction': { spans: ['BEGIN', 'SELECT', 'SELECT', 'COMMIT'] },
  'postgres.js cursor': SELECT,
  'postgres.js forEach': SELECT,
  'postgres.js error': { spans: ['SELECT missing'], fails: '42P01' },
  ...mysqlCases('mysql'),
  ...mysqlCases('mysql2'),
  'mysql2 promise': SELECT,
  'mysql2 execute': SELECT,
  'generic-pool': SELECT,
  'ioredis callback': { spans: ['set'] },
  'ioredis automatic pipeline': { spans: ['set'] },
  'ioredis multi': { spans: ['multi', 'set', 'exec'] },
  'ioredis error': { spans: ['set'], fails: 'ERR' },
  'node-redis': { spans: ['redis-SET'] },
  'node-redis pool': { spans: ['redis-SET'] },
  mongodb: { spans: ['find items'] },
  'mongodb error': { spans: ['insert items'], fails: '11000', unmarked: true },
  mongoose: { spans: ['find players'] },
  "mongoose's driver": { spans: ['find items'] },
  knex: SELECT,
  Sequelize: SELECT,
};

/** What main.js must show, with any version of its drivers. */
export function driverContract(stack: Stack): void {
  describe.each(['import', 'require'])('loaded with %s', (LOAD) => {
    const app = crowd(stack, { env: { LOAD } }, CASES);

    test.each([
      ['postgresql', 'DATABASE_URL'],
      ['mysql', 'MYSQL_URL'],
      ['redis', 'REDIS_URL'],
      ['mongodb', 'MONGODB_URI'],
    ])('the duration metric of %s names the server and the database', (system, variable) => {
      const { hostname, port } = new URL(stack.env[variable]!);
      const points = app().collector.points('db.client.operation.duration', { 'db.system.name': system });
      expect(points.length).toBeGreaterThan(1);
      for (const { attributes } of points) {
        expect(attributes).toMatchObject({
          'server.address': hostname,
          'server.port': Number(port),
          'db.namespace': expect.any(String),
          'db.operation.name': expect.any(String),
        });
      }
    });

    test.each(['MYSQL_URL', 'MONGODB_URI'])('the pools at %s report their size', (variable) => {
      const { host } = new URL(stack.env[variable]!);
      const pools = app().collector.points('db.client.connection.count', {
        'db.client.connection.state': 'idle',
      });
      const pool = pools.find(({ attributes }) =>
        attributes['db.client.connection.pool.name'].startsWith(host),
      );
      expect(pool?.value).toBeGreaterThan(0);
    });
  });
}
