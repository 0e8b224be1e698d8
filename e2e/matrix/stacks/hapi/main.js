import { Readable } from 'node:stream';
import Boom from '@hapi/boom';
import Hapi from '@hapi/hapi';
import pg from 'pg';
import pino from 'pino';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });
const get = (path, handler, options) => ({ method: 'GET', path, handler, options });
const answer = () => 'ok';
const fail = (Class, message) => async () => {
  await Promise.resolve();
  throw new Class(message);
};

const server = Hapi.server({ port: 0, host: '127.0.0.1' });
server.auth.scheme('never', () => ({ authenticate: () => Boom.unauthorized() }));
server.auth.strategy('never', 'never');
server.ext('onPreResponse', ({ response }, h) =>
  response.message === 'caught' ? h.response().code(503) : h.continue,
);

const orgs = [
  get('/repos/{repo}', answer),
  get('/private/{id}', answer, { auth: 'never' }),
  get('/broken/{id}', fail(RangeError, 'no stock')),
];
await server.register(
  { name: 'orgs', register: (plugin) => plugin.route(orgs) },
  { routes: { prefix: '/orgs/{org}' } },
);
server.route([
  get('/sorry/{id}', fail(Error, 'caught')),
  get('/files/{path*}', answer),
  get('/outer/{id}', async () => String((await server.inject('/sorry/7')).statusCode)),
  get('/items/{id}', () => {
    log.info('reading item');
    return 'ok';
  }),
  get('/refused/{id}', () => Boom.forbidden()),
  get('/late/{id}', () => Readable.from(failAfterOneChunk(), { objectMode: false })),
  get('/query/{n}', async ({ params }) => {
    await pool.query(`SELECT pg_sleep(0.01) AS request_${Number(params.n)}`);
    return 'ok';
  }),
]);

async function* failAfterOneChunk() {
  yield 'a';
  await new Promise(setImmediate);
  throw new RangeError('too late');
}

await server.start();
console.log(`port ${server.info.port}`);
