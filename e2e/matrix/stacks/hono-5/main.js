import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { streamSSE, streamText } from 'hono/streaming';
import pg from 'pg';
import pino from 'pino';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });
const answer = (c) => c.text('ok');
const pass = (_c, next) => next();
const ignore = async () => undefined;
const fail = (message) => async () => {
  await Promise.resolve();
  throw new RangeError(message);
};

const orgs = new Hono();
orgs.use(pass);
orgs.use('/private/*', async (c, _next) => c.text('who?', 401));
orgs.get('/repos/:repo', answer);
orgs.get('/private/:id', answer);
orgs.get('/broken/:id', fail('no stock'));
orgs.route('/teams', new Hono().basePath('/:team').get('/members/:id{[0-9]+}', answer));

const handled = new Hono().onError((_error, c) => c.text('sorry', 503));
handled.use(pass);
handled.get('/sorry/:id', fail('caught'));

const app = new Hono();
app.route('/orgs/:org', orgs);
app.route('/handled', handled);
app.get('/alone/:id', () => {
  throw new RangeError('alone');
});
app.get('/text/:id', pass, () => Promise.reject('only text'));
app.get('/guarded/:id', fail('no session'), answer);
app.use('/hooked/*', async (_c, _next) => fail('in middleware')());
app.get('/hooked/:id', answer);
app.use('/closed/*', (c) => c.text('closed', 423));
app.get('/closed/:id', answer);
app.get('/pages/*', pass);
app.get('/pages/:page', answer);
app.get('/pages/*', answer);
app.use('/files/*', async (c, _next) => c.text('a file'));
app.get('/outer/:id', async (c) => c.text(String((await app.request('/alone/7')).status)));
app.get('/items/:id', (c) => {
  log.info('reading item');
  return c.text('ok');
});
app.get('/refused/:id', () => {
  throw new HTTPException(403);
});
app.get('/late/:id', () => new Response(ReadableStream.from(failAfterOneChunk())));
app.get('/streamed/:id', (c) =>
  streamText(c, (output) => output.write('a').then(fail('stream failed')), ignore),
);
app.get('/events/:id', (c) => streamSSE(c, fail('no events'), ignore));
app.get('/query/:n', async (c) => {
  await pool.query(`SELECT pg_sleep(0.01) AS request_${Number(c.req.param('n'))}`);
  return c.text('ok');
});

// The server reads ahead before it sends the headers.
async function* failAfterOneChunk() {
  yield Buffer.from('a');
  await pool.query('SELECT pg_sleep(0.05)');
  throw new RangeError('too late');
}

const fetch = process.env.WRAPPED ? (request) => app.fetch(request) : app.fetch;
serve({ fetch, port: 0, hostname: '127.0.0.1' }, ({ port }) => console.log(`port ${port}`));
