// An ordinary Express app on PostgreSQL, run under the stock auto-instrumentations. It requests each of its
// routes and ends. Those under /fine are the near misses of the others.
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const express = require('express');
const pg = require('pg');

const db = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const scarce = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 1 });
const ids = Array.from({ length: 40 }, (_, index) => index);
const ITEMS = 'SELECT id FROM generate_series(0, 999) AS id';
const byId = (id) => db.query(`${ITEMS} WHERE id = $1`, [id]);

let origin;
const get = (path) => fetch(origin + path).then((response) => response.text().then(() => response.ok));
async function inTurn(items, work) {
  for (const item of items) await work(item);
}

let attempts = 0;
const routes = {
  '/n-plus-one/in-turn': () => inTurn(ids, byId),
  '/n-plus-one/at-once': () => Promise.all(ids.map(byId)),
  '/n-plus-one/http': () => Promise.all(ids.slice(0, 6).map((id) => get(`/partner/${id}`))),
  '/duplicate-call': () => Promise.all([get('/partner/image'), get('/partner/image')]),
  '/serial-calls': () => inTurn(['stock', 'price', 'reviews'], (name) => get(`/partner/${name}`)),
  '/slow-query': () => db.query('SELECT pg_sleep(0.6)'),
  '/untraced-gap': () => byId(1).then(() => sleep(1200)),
  async '/pool-wait'() {
    const client = await scarce.connect();
    await client.query('BEGIN');
    await get('/partner/pay');
    await client.query('COMMIT');
    client.release();
  },
  '/fine/batched': () => db.query(`${ITEMS} WHERE id = ANY($1)`, [ids]),
  '/fine/paging': () =>
    inTurn(ids, (page) => db.query(`${ITEMS} ORDER BY id LIMIT 25 OFFSET $1`, [page * 25])),
  '/fine/together': () => Promise.all(['stock', 'price', 'reviews'].map((name) => get(`/partner/${name}`))),
  async '/failing-call'() {
    while (!(await get('/flaky')));
  },
};

const app = express();
app.get('/partner/:what', (request, response) => setTimeout(() => response.end(), 200));
app.get('/flaky', (request, response) =>
  setTimeout(() => response.sendStatus(++attempts > 6 ? 200 : 503), 20),
);
for (const [path, work] of Object.entries(routes))
  app.get(path, (request, response) => work().then(() => response.end()));

async function main() {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  origin = `http://127.0.0.1:${server.address().port}`;
  await Promise.all(ids.slice(0, 10).map(byId));
  await inTurn(Object.keys(routes), (path) =>
    Promise.all(
      Array(path === '/pool-wait' ? 4 : 1)
        .fill(path)
        .map(get),
    ),
  );
  server.close();
  await Promise.all([db.end(), scarce.end()]);
}

main();
