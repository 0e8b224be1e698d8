import { createServer } from 'node:http';
import { initTRPC, TRPCError } from '@trpc/server';
import { createExpressMiddleware } from '@trpc/server/adapters/express';
import { fastifyTRPCPlugin } from '@trpc/server/adapters/fastify';
import { createHTTPHandler } from '@trpc/server/adapters/standalone';
import express from 'express';
import Fastify from 'fastify';
import pg from 'pg';
import pino from 'pino';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });

const t = initTRPC.create({
  errorFormatter: ({ shape }) => ({ ...shape, message: `shop: ${shape.message}` }),
});
const other = initTRPC.create();
const signedIn = t.procedure.use(() => {
  throw new TRPCError({ code: 'UNAUTHORIZED' });
});

const items = t.router({
  read: t.procedure.query(() => log.info('reading item')),
  count: t.procedure
    .input(Number)
    .query(async ({ input }) => (await pool.query(`SELECT pg_sleep(0.01) AS request_${input}`)).rowCount),
  secret: signedIn.query(() => 'secret'),
  gone: t.procedure.query(() => Promise.reject(new TRPCError({ code: 'NOT_FOUND' }))),
  buy: t.procedure.mutation(() => 'bought'),
  broken: t.procedure.query(async () => {
    await Promise.resolve();
    throw new RangeError('no stock');
  }),
});
const router = t.mergeRouters(
  t.router({ items }),
  other.router({ ping: other.procedure.query(() => 'pong') }),
);

function createContext({ req }) {
  if (req.headers['x-session'] === 'broken') throw new RangeError('no session store');
  if (req.headers['x-session'] === 'expired') throw new TRPCError({ code: 'UNAUTHORIZED' });
  return {};
}
const options = { router, createContext };

const hosts = {
  standalone: () => createServer(createHTTPHandler(options)),
  basePath: () => createServer(createHTTPHandler({ ...options, basePath: '/rpc/' })),
  express() {
    const app = express().use('/:tenant/rpc', createExpressMiddleware(options));
    app.get('/page/:id', async (_request, response) => response.json(await router.createCaller({}).ping()));
    return createServer(app);
  },
  async fastify() {
    const app = Fastify().register(fastifyTRPCPlugin, { prefix: '/rpc', trpcOptions: options });
    await app.ready();
    return app.server;
  },
};

Promise.resolve(hosts[process.env.HOST]()).then((server) =>
  server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`)),
);
