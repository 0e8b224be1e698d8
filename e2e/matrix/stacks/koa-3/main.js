import { Readable } from 'node:stream';
import Koa from 'koa';
import mount from 'koa-mount';
import pg from 'pg';
import pino from 'pino';
import Router from './router.js';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });
const answer = (ctx) => void (ctx.body = 'ok');
const fail = (message) => async () => {
  await Promise.resolve();
  throw new RangeError(message);
};

const orgs = new Router();
orgs.use((ctx, next) => (ctx.path.includes('/private/') ? void (ctx.status = 401) : next()));
orgs.get('/repos/:repo', answer);
orgs.get('/private/:id', answer);
orgs.get('/broken/:id', fail('no stock'));

const handled = new Router({ prefix: '/handled/:tenant' });
handled.use((ctx, next) => next().catch(() => void (ctx.status = 503)));
handled.get('/sorry/:id', fail('caught'));

const router = new Router();
router.use('/orgs/:org', orgs.routes());
router.get(['/one/:id', '/other/:id'], answer);
router.get('/users/me', answer);
router.get('/users/:id', answer);
router.get('/items/:id', (ctx) => {
  log.info('reading item');
  ctx.body = 'ok';
});
router.get('/refused/:id', (ctx) => ctx.throw(403));
router.get('/late/:id', (ctx) => {
  ctx.body = Readable.from(failAfterOneChunk());
  // Koa 2 leaves the response open.
  ctx.body.on('error', () => ctx.res.destroy());
});
router.get('/query/:n', async (ctx) => {
  await pool.query(`SELECT pg_sleep(0.01) AS request_${Number(ctx.params.n)}`);
  ctx.body = 'ok';
});

async function* failAfterOneChunk() {
  yield 'a';
  await new Promise(setImmediate);
  throw new RangeError('too late');
}

const admin = new Koa().use(new Router().get('/teams/:team', answer).routes());

const app = new Koa();
app.use(mount('/admin', admin));
app.use(handled.routes());
app.use(router.routes());
app.use(router.allowedMethods());
const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
app.use(new Router().get('/added/:id', answer).get('/admin/beside/:id', answer).routes());
