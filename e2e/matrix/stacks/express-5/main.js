import express from 'express';
import pg from 'pg';
import pino from 'pino';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });

const orgs = express.Router();
orgs.get('/repos/:repo', (_request, response) => response.end());
orgs.get(
  '/private/:id',
  (_request, response) => response.sendStatus(401),
  () => {},
);
orgs.get('/broken/:id', async () => {
  await Promise.resolve();
  throw new RangeError('no stock');
});

const app = express();
app.use('/orgs/:org', orgs);
app.get('/items/:id', (_request, response) => {
  log.info('reading item');
  response.end();
});
app.get('/refused/:id', () => {
  throw Object.assign(new Error('not yours'), { status: 403 });
});
app.get('/late/:id', (_request, response) => {
  response.write('a');
  throw new RangeError('too late');
});
app.get('/query/:n', async (request, response) => {
  await pool.query(`SELECT pg_sleep(0.01) AS request_${Number(request.params.n)}`);
  response.end();
});

const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
