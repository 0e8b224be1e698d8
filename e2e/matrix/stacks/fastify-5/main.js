import { Readable } from 'node:stream';
import Fastify from 'fastify';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });
const answer = async () => 'ok';
const fail = (message) => async () => {
  await Promise.resolve();
  throw new RangeError(message);
};

const app = Fastify({ logger: true, http2: Boolean(process.env.HTTP2) });
app.addHook('onRequest', async (request, reply) => {
  if (request.headers['x-banned']) return reply.code(429).send();
});
app.register(
  async (orgs) => {
    orgs.get('/', answer);
    orgs.get('/repos/:repo', answer);
    orgs.get('/private/:id', { preHandler: async (_request, reply) => reply.code(401).send() }, answer);
    orgs.get('/broken/:id', fail('no stock'));
    orgs.register(async (teams) => teams.get('/members/*', answer), { prefix: '/teams/:team' });
  },
  { prefix: '/orgs/:org' },
);
app.register(async (handled) => {
  handled.setErrorHandler((_error, _request, reply) => reply.code(503).send('sorry'));
  handled.get('/sorry/:id', fail('caught'));
});
app.register(async (docs) => docs.setNotFoundHandler((_request, reply) => reply.code(404).send()), {
  prefix: '/docs',
});
app.post('/orders/:id', { schema: { body: { type: 'object', required: ['item'] } } }, answer);
app.get('/hooked/:id', { onRequest: fail('no session') }, answer);
app.get('/sent/:id', (_request, reply) => void reply.send(new RangeError('sent')));
app.get('/outer/:id', async () => (await app.inject('/orgs/acme/broken/7')).statusCode);
app.get('/items/:id', async (request) => {
  request.log.info('reading item');
  return 'ok';
});
app.get('/refused/:id', async () => {
  throw Object.assign(new Error('not yours'), { statusCode: 403 });
});
app.get('/late/:id', async () => Readable.from(failAfterOneChunk()));
app.get('/query/:n', async (request) => {
  await pool.query(`SELECT pg_sleep(0.01) AS request_${Number(request.params.n)}`);
  return 'ok';
});

async function* failAfterOneChunk() {
  yield 'a';
  await new Promise(setImmediate);
  throw new RangeError('too late');
}

app.listen({ port: 0, host: '127.0.0.1' }).then(() => console.log(`port ${app.server.address().port}`));
