import { describe, expect, test } from 'vitest';
import {
  call,
  findingsIn,
  loop,
  query,
  request,
  rulesIn,
  type Sketch,
  times,
  trace,
  withOldNames,
  work,
} from '../../../test/traces.js';

const BY_KEY = 'SELECT * FROM items WHERE id = $1';
const failed = { status: 'error' } as const;
const answered = (status: number) => ({ attributes: { 'http.response.status_code': status } });
const queries = (text: (index: number) => string, count = 12) =>
  loop(count, (index, from, to) => query(text(index), from, to));
const calls = (line: (index: number) => string, count = 12, stepMs = 2) =>
  loop(count, (index, from, to) => call(line(index), from, to), stepMs);
const mongo = (operation: string, text: string) =>
  loop(12, (_, from, to) =>
    query(text, from, to, {
      attributes: {
        'db.system.name': 'mongodb',
        'db.operation.name': operation,
        'db.collection.name': 'items',
      },
    }),
  );
const NAMES = 'ann bob cat dan eve fay gus hal ivy joe kim lou'.split(' ');

/** Each case gives that one finding, or none at all, under the stable attribute names and under the old. */
function cases(rule: string, found: Record<string, Sketch>, quiet: Record<string, Sketch>) {
  test.for(Object.entries(found))('finds %s', ([, sketch]) => {
    expect(rulesIn(sketch)).toEqual([rule]);
    expect(rulesIn(withOldNames(trace(sketch)))).toEqual([rule]);
  });
  test.for(Object.entries(quiet))('is quiet about %s', ([, sketch]) => {
    expect(rulesIn(sketch)).toEqual([]);
    expect(rulesIn(withOldNames(trace(sketch)))).toEqual([]);
  });
}

describe('n-plus-one', () => {
  const PRISMA = 'SELECT "Post"."id" FROM "Post" WHERE ("Post"."id" = $1 AND 1=1) LIMIT $2 OFFSET $3';
  const LATEST = 'SELECT * FROM posts WHERE author = $1 ORDER BY id LIMIT $2 OFFSET $3';
  const prisma = (from: number, to: number) =>
    work('prisma:client:operation', from, to, [
      work('prisma:client:serialize', from, from + 0.1),
      {
        ...query(PRISMA, from + 0.1, to, { name: 'prisma:client:db_query' }),
        children: [work('pg-pool.connect', from + 0.1, from + 0.2), query(PRISMA, to - 0.05, to)],
      },
    ]);
  cases(
    'n-plus-one',
    {
      'queries in turn': queries(() => BY_KEY, 5),
      'queries at once': request(
        12,
        times(20, (index) => query(BY_KEY, 1, 5 + index / 4)),
      ),
      'fifty queries, whatever their share': request(9000, [
        work('wait for a turn', 0, 8950),
        ...times(50, (index) => query(BY_KEY, 8950 + index, 8951 + index)),
      ]),
      'queries of 0.1 ms': loop(30, (_, from, to) => query(BY_KEY, from, to), 0.1),
      'values written into the text': queries(
        (index) => `select * from users where name = '${NAMES[index]}' /* try ${index} */`,
      ),
      'one insert for each row': queries(() => 'INSERT INTO lines (a, b) VALUES (?, ?)'),
      "queries under Prisma's spans": loop(8, (_, from, to) => prisma(from, to)),
      'queries under a span for each item': loop(8, (_, from, to) =>
        work('load item', from, to, [query(BY_KEY, from, to)]),
      ),
      'queries that mostly wait for one another': request(
        500,
        times(20, (index) => [
          work('pg-pool.connect', 0, index * 24),
          query(BY_KEY, index * 24, index * 24 + 1),
        ]).flat(),
      ),
      "each parent's first rows, fetched at once": request(
        10,
        times(8, () => query(LATEST, 1, 9)),
      ),
      'MongoDB look-ups': mongo('findOne', '{"_id":"?"}'),
      'Redis look-ups': queries((index) => `GET user:${index}`),
      'HTTP calls by id': calls((index) => `GET /users/${index}`, 5),
      'HTTP calls by an id in the query': calls((index) => `GET /price?item=${index}`, 5),
      'many HTTP calls by name': calls((index) => `GET /users/${NAMES[index]}`),
      'gRPC calls': loop(6, (_, from, to) =>
        work('Get', from, to, [], {
          kind: 'client',
          attributes: { 'rpc.service': 'Catalog', 'rpc.method': 'GetProduct' },
        }),
      ),
    },
    {
      'four queries': queries(() => BY_KEY, 4),
      'different queries': queries((index) => `SELECT * FROM ${NAMES[index]} WHERE id = $1`),
      'a loop that costs the request little': request(300, [
        ...times(6, (index) => query(BY_KEY, index, index + 1)),
        call('POST /pay', 6, 299),
      ]),
      'a loop after the answer has gone': { ...queries(() => BY_KEY), from: -5, to: 0 },
      retries: loop(6, (index, from, to) => query(BY_KEY, from, to, index < 5 ? failed : {})),
      'a transaction that is tried again': loop(12, (index, from, to) =>
        index % 2
          ? query('UPDATE items SET sold = $1', from, to, index < 11 ? failed : {})
          : query(BY_KEY, from, to),
      ),
      'a Redis pipeline': request(
        2,
        times(20, (index) =>
          query(`GET user:${index}`, 1, 1.8, { attributes: { 'db.system.name': 'redis' } }),
        ),
      ),
      'paging by offset': queries((index) => `SELECT * FROM items LIMIT 100 OFFSET ${index * 100}`),
      "paging through one parent's rows": queries(() => LATEST),
      'paging by key': queries(() => 'SELECT * FROM items WHERE id > $1 ORDER BY id LIMIT $2'),
      'a cursor': queries(() => 'FETCH 100 FROM rows'),
      "MongoDB's next batch": mongo('getMore', '{"getMore":"?"}'),
      'HTTP pages': calls((index) => `GET /users?page=${index}`, 12, 50),
      'HTTP pages by token': calls((index) => `GET /users?limit=5&pageToken=${NAMES[index]}`, 4, 50),
      'batches of ids': queries(() => 'SELECT * FROM items WHERE id IN ($1, $2, $3)'),
      'batches of rows': queries(() => 'INSERT INTO lines VALUES ($1, $2), ($3, $4)'),
      'a batch job': { ...queries(() => BY_KEY), kind: 'internal', attributes: {} },
      'a consumer': { ...queries(() => BY_KEY), kind: 'consumer', attributes: {} },
      'transaction control': queries((index) => (index % 2 ? 'COMMIT' : 'BEGIN')),
      'a fixed set of named calls': request(
        30,
        times(8, (index) => call(`GET /fees/${NAMES[index]}`, 1, 29)),
      ),
      'a call to each of many hosts': calls((index) => `GET http://${NAMES[index]}.test/price`),
      'three queries, each seen by two instrumentations': loop(3, (_, from, to) => prisma(from, to)),
    },
  );

  test('names the spans, their count and their share of the critical path', () => {
    const spans = trace(
      request(
        100,
        times(10, (index) => query(BY_KEY, index * 5, index * 5 + 5)),
      ),
    );
    expect(findingsIn(spans)).toMatchObject([
      {
        service: 'shop',
        route: 'GET /orders',
        summary: 'One request runs `SELECT * FROM items WHERE id = ?` 10 times in turn.',
        spanIds: spans.slice(1).map((span) => span.spanId),
        lab: 'n-plus-one',
        evidence: { traces: 1, count: 10, timeMs: 50, share: 0.5 },
      },
    ]);
  });

  test('blames the service that loops, not the one that called it', () => {
    const callee = { ...queries(() => BY_KEY), service: 'stock' };
    expect(findingsIn(request(26, [call('GET /stock', 0, 26, { children: [callee] })]))).toMatchObject([
      { service: 'stock' },
    ]);
  });
});

describe('duplicate-call', () => {
  const twice = (make: (from: number, to: number) => Sketch, between: Sketch[] = []) =>
    request(50, [make(0, 20), ...between, make(25, 45)]);
  const image = (from: number, to: number) => call('HEAD /images/7.png', from, to);
  const settings = (from: number, to: number) => query("SELECT * FROM settings WHERE name = 'tax'", from, to);
  cases(
    'duplicate-call',
    {
      'the same URL twice': twice(image),
      'the same URL twice at once': request(22, [image(0, 20), image(0, 21)]),
      'the same URL from two layers, far apart': request(390, [
        work('proxy', 0, 30, [image(0, 30)]),
        work('page', 350, 380, [image(350, 380)]),
      ]),
      'the same query twice': twice(settings),
      'the same parameters twice': twice((from, to) =>
        query(BY_KEY, from, to, { attributes: { 'db.query.parameter.0': '7' } }),
      ),
      'the same call many times, which is no N+1': calls(() => 'GET /config'),
    },
    {
      'two ids': twice((from, to) => call(`GET /images/${from}`, from, to)),
      'parameters that are not recorded': twice((from, to) => query(BY_KEY, from, to)),
      'a query string that was redacted': twice((from, to) => call('GET /find?key=REDACTED', from, to)),
      'two POSTs, whose bodies are unseen': twice((from, to) => call('POST /graphql', from, to)),
      'a retry': twice((from, to) => call('GET /a', from, to, from === 0 ? answered(503) : {})),
      'reading again after a write': twice(settings, [query('UPDATE settings SET value = 1', 21, 24)]),
      'a sequence': twice((from, to) => query("SELECT nextval('ids')", from, to)),
      polling: request(
        330,
        times(4, (index) => call('GET /jobs/7', index * 100, index * 100 + 20)),
      ),
      'a repeat that costs little': request(300, [image(0, 1), image(1, 2), call('POST /pay', 2, 299)]),
    },
  );
});

describe('serial-calls', () => {
  const round = (names: string[], from: number) =>
    names.map((name) => call(`GET /${name}`, from, from + 100));
  const three = (make: (name: string, from: number, to: number) => Sketch) =>
    ['users', 'stock', 'prices'].map((name, index) => make(name, index * 100, index * 100 + 100));
  const read = (name: string, from: number, to: number) => query(`SELECT * FROM ${name}`, from, to);
  const waterfall = request(300, [
    ...round(['a'], 0),
    ...round(['b', 'c', 'd'], 100),
    ...round(['e', 'f', 'g', 'h', 'i'], 200),
  ]);
  cases(
    'serial-calls',
    {
      'three calls in turn': request(
        300,
        three((name, from, to) => call(`GET /${name}`, from, to)),
      ),
      'three rounds of calls': waterfall,
      'slow queries in turn': request(300, three(read)),
    },
    {
      'one call, then eight at once': request(200, [...round(['a'], 0), ...round([...'bcdefghi'], 100)]),
      'three calls at once': request(100, round(['a', 'b', 'c'], 0)),
      'quick calls': calls((index) => `GET /${NAMES[index]}`, 3, 10),
      'a read, a payment and a write': request(300, [
        read('products', 0, 100),
        call('POST /pay', 100, 200),
        query('INSERT INTO orders VALUES ($1)', 200, 300),
      ]),
      'reads in a transaction': request(301, [
        query('BEGIN', -1, 0),
        ...three(read),
        query('COMMIT', 300, 301),
      ]),
      redirects: request(
        300,
        three((name, from, to) => call(`GET /${name}`, from, to, answered(to < 300 ? 302 : 200))),
      ),

      'pages whose first has no cursor': request(
        300,
        three((name, from, to) => call(from ? `GET /a?cursor=${name}` : 'GET /a', from, to)),
      ),
    },
  );

  test('leaves retries to failing-call', () => {
    const tries = three((_, from, to) => call('GET /a', from, to, to < 300 ? failed : {}));
    expect(rulesIn(request(300, tries))).toEqual(['failing-call']);
  });

  test('says that it depends, and how much there is to gain', () => {
    const [finding] = findingsIn(waterfall);
    expect(finding?.summary).toContain(
      'If these are independent, starting them together saves up to 200 ms of 300 ms',
    );
    expect(finding?.evidence).toMatchObject({ count: 9, timeMs: 200 });
  });
});

describe('pool-wait', () => {
  const waits = (name: string, waitMs: number, below: Sketch[] = []) =>
    request(waitMs + 20, [work(name, 0, waitMs, below), query(BY_KEY, waitMs, waitMs + 20)]);
  cases(
    'pool-wait',
    {
      "pg's pool": waits('pg-pool.connect', 300),
      "Prisma's pool": waits('prisma:engine:connection', 300),
      "JDBC's pool": waits('HikariDataSource.getConnection', 300),
      'a wait inside the query, which is not slow itself': request(900, [
        query(BY_KEY, 0, 900, { children: [work('pool.acquire', 0, 890)] }),
      ]),
    },
    {
      'a short wait': waits('pg-pool.connect', 60),
      'opening a new connection': waits('pg-pool.connect', 300, [work('pg.connect', 1, 299)]),
      'a wait beside longer work': request(400, [work('pg-pool.connect', 0, 300), call('POST /pay', 0, 400)]),
    },
  );

  test('names the call that is made inside the transaction', () => {
    const held = request(500, [
      work('pg-pool.connect', 0, 300),
      query('BEGIN', 300, 301),
      call('POST /pay', 301, 499),
      query('COMMIT', 499, 500),
    ]);
    expect(findingsIn(held)[0]?.summary).toContain('in a transaction while it calls `POST api.test/pay`');
  });

  test('is quiet about one wait among many requests', () => {
    expect(
      rulesIn(
        [waits('pg-pool.connect', 300), ...times(20, () => waits('pg-pool.connect', 1))].flatMap((it) =>
          trace(it),
        ),
      ),
    ).toEqual([]);
  });
});

describe('slow-query', () => {
  const slow = request(810, [query(BY_KEY, 5, 805)]);
  cases(
    'slow-query',
    { 'a query of 800 ms': slow },
    {
      'a query of 450 ms': request(460, [query(BY_KEY, 5, 455)]),
      'a command that waits by design': request(5000, [query('BLPOP jobs 5', 0, 5000)]),
      'a report in a job': { ...slow, kind: 'consumer' },
      'a slow HTTP call': request(810, [call('GET /a', 5, 805)]),
    },
  );
});

describe('untraced-gap', () => {
  const gap = request(1000, [query(BY_KEY, 0, 10), call('POST /done', 990, 1000)]);
  const handler = (children: Sketch[]) =>
    work('request handler', 0, 1000, children, { attributes: { 'express.type': 'request_handler' } });
  cases(
    'untraced-gap',
    {
      'time between two spans': gap,
      "time in a framework's handler span": request(1000, [query(BY_KEY, 0, 1), { ...handler([]), from: 1 }]),
    },
    {
      'a short gap': request(300, [query(BY_KEY, 0, 10)]),
      'a gap that is a small part': request(2000, [call('POST /pay', 500, 2000)]),
      'work that has a span': request(1000, [query(BY_KEY, 0, 10), work('resize image', 10, 1000)]),
      'a service that traces only its requests': request(1000, [handler([])]),
      'the pause before a retry': request(1000, [call('GET /a', 0, 10, failed), call('GET /a', 990, 1000)]),
      'a callee without a client span': request(1000, [
        query(BY_KEY, 0, 10),
        request(990, [], { from: 10, service: 'other' }),
      ]),
      'a WebSocket': request(9000, [query(BY_KEY, 0, 10)], answered(101)),
      'a callee whose clock is behind': request(1000, [
        call('GET /a', 0, 1000, { children: [{ ...request(-4010), from: -5000, service: 'other' }] }),
      ]),
    },
  );

  test('is quiet about a cold start', () => {
    expect(rulesIn([gap, ...times(3, () => request(20))].flatMap((it) => trace(it)))).toEqual([]);
  });
});
