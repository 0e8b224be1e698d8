import { Readable } from 'node:stream';
import express from 'express';
import pg from 'pg';
import pino from 'pino';

const log = pino();
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });
const answer = (_request, response) => response.end();
const pass = (_request, _response, next) => next();
const refuse = (_request, response) => response.sendStatus(401);
const fail = (message) => async () => {
  await Promise.resolve();
  throw new RangeError(message);
};

const issues = express.Router({ mergeParams: true });
issues.get('/', answer);
issues.get('/:issue', answer);
issues.get('/:issue/broken', fail('no issue'));
issues.param('label', (_request, response) => response.sendStatus(410));
issues.get('/labels/:label', answer);

const orgs = express.Router();
orgs.use('/repos/:repo/issues', issues);
orgs.get('/repos/:repo', answer);
orgs.get('/private/:id', refuse, answer);
orgs.get('/broken/:id', fail('no stock'));
orgs.use('/vault', refuse);
orgs.get('/skipped/:id', (_request, _response, next) => next('router'));

const handled = express.Router();
handled.get('/sorry/:id', fail('caught'));
handled.get('/recovered/:id', fail('harmless'));
handled.use((error, _request, response, _next) =>
  response.sendStatus(error.message === 'caught' ? 503 : 200),
);

const admin = express();
admin.use('/teams/:team', express.Router().get('/members/:member', answer));
admin.get('/broken/:id', fail('no admin'));

const versioned = express.Router().get('/things/:id', answer);

const app = express();
app.use(express.json());
app.use('/:section', pass);
app.use('/orgs', pass);
app.use('/orgs/:org', orgs);
app.get('/orgs/:org/skipped/:number', answer);
app.use('/handled/:tenant/', handled);
app.use('/admin/:tenant', admin);
app.use(['/v1', '/versions/:version'], versioned);
app.use(/^\/r\d+/, versioned);
app.use('/staticPrefix', versioned);
app.get(['/one/:id', '/other/:id'], answer);
app.get(/^\/pattern\/\d+$/, answer);
app.route('/chained/:id').post(answer).get(answer);
app.get('/passes/:id', pass);
app.get('/view/:id', (_request, response) => response.render('missing'));
app.get('/piped/:id', (_request, response) => {
  const source = new Readable({ read() {} });
  source.push('a');
  source.on('error', (error) => response.destroy(error)).pipe(response);
  source.once('data', () => setImmediate(() => source.destroy(new RangeError('source failed'))));
});
// Like a pool with callbacks, this lets a waiting request go on in the context of a later one.
const waiting = [];
app.use('/queued', (_request, _response, next) => {
  if (waiting.push(next) === 2) for (const resume of waiting.splice(0)) resume();
});
app.get('/queued/first/:id', answer);
app.get('/queued/second/:id', fail('second'));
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
