import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnose, diagnosisOf, readTelemetry, type Span } from '../src/index.js';
import { formatFindings } from '../src/report/findings.js';
import { PLAIN } from '../src/report/layout.js';
import { call, findingsIn, loop, query, request, rulesIn, times, trace, work } from './traces.js';

// Each file restates, in a few spans, what a real SDK sent.
test.for([
  ['control-n-plus-one', ['error n-plus-one'], '6 times in turn'],
  ['graphql-child-after-parent', ['error n-plus-one'], '50 times at once'],
  ['client-spans-without-conventions', ['warning repeated-span'], '`GetDriver` 10 times'],
  ['query-under-own-service-name', ['warning slow-query'], 'slow-query in customer'],
  ['constant-in-list', ['error n-plus-one'], 'state in (?)'],
  ['latest-child-per-parent', ['error n-plus-one'], 'limit ?'],
  ['first-page-of-each', ['error n-plus-one'], '/authors/{id}/books'],
  ['fast-local-database', ['warning n-plus-one'], 'quick here'],
  ['queries-without-context', ['warning client-root'], 'during `GET /books`'],
  ['no-propagator-same-service', ['warning detached-work'], 'traceparent'],
  ['browser-root-is-a-job', ['error n-plus-one'], 'documentLoad'],
  ['pool-wait-without-span', ['info untraced-gap'], 'a wait for a connection'],
  ['proxy-500-already-marked', [], ''],
  ['graphql-names-one-cause', ['warning high-cardinality'], 'mergeItems'],
  ['retries-not-reported', ['warning failing-call'], 'fails 2 times'],
  ['three-at-a-time', ['error n-plus-one', 'warning limited-concurrency'], '12 times, 3 at a time'],
  ['insert-loop-advice', ['error n-plus-one'], 'Batch the writes'],
  ['slow-connect', ['warning slow-connect'], 'opening a connection'],
  ['asgi-only', [], ''],
  [
    'culprit-folded-away',
    ['warning slow-query', 'warning serial-calls'],
    /shop, POST \/orders [^]* > query █+ 1\.19 s/,
  ],
] as const)('%s gives %j', ([name, expected, says]) => {
  const telemetry = readTelemetry(readFileSync(join(import.meta.dirname, 'cases', `${name}.json`)));
  const findings = diagnose(telemetry);
  expect(findings.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual(expected);
  expect(formatFindings(findings, telemetry.spans, PLAIN).replace(/\s+/g, ' ')).toMatch(says);
});

const client = (name: string, from: number, to: number) => work(name, from, to, [], { kind: 'client' });

test.for(
  Object.entries({
    'pages of a client without conventions': loop(10, (_, from, to) => client('ListDriversPage', from, to)),
    'a few different calls without conventions': loop(4, (n, from, to) =>
      client(`Get${'ABCD'[n]}`, from, to),
    ),
    'one quick failure and its retry': request(300, [
      call('GET /a', 0, 5, { status: 'error' }),
      call('GET /a', 5, 300),
    ]),
    'a connection that one request of many opens': [
      ...trace(request(100, [client('pg.connect', 0, 90)])),
      ...times(5, () => trace(request(10, [query('SELECT 1', 0, 9)]))).flat(),
    ],
    'a poller beside the requests': [
      ...trace(request(50, [query('SELECT 1', 0, 49)])),
      ...times(6, (n) => trace(query('SELECT * FROM jobs', 0, 2), n * 40)).flat(),
    ],
  }),
)('is quiet about %s', ([, sketch]) => void expect(rulesIn(sketch)).toEqual([]));

test('an error is shown by a request that it slowed, though a longer loop elsewhere did not', () => {
  const looping = (stepMs: number) => loop(12, (n, from, to) => call(`GET /items/${n}`, from, to), stepMs);
  const [slowed, other] = [trace(looping(2)), trace({ ...looping(3), to: 390 })];
  expect(findingsIn([...other, ...slowed])).toMatchObject([
    {
      severity: 'error',
      traceIds: [slowed[0]!.traceId, other[0]!.traceId],
      summary: expect.not.stringContaining('quick'),
    },
  ]);
});

const locationFrom = (attributes: Span['attributes']) =>
  findingsIn(request(900, [query('SELECT * FROM report', 0, 800, { attributes })]))[0]!.location;

test.for([
  [
    { 'code.file.path': '/app/a.js', 'code.line.number': 7, 'code.function.name': 'list' },
    '/app/a.js',
    'list',
  ],
  [
    { 'code.filepath': 'a.py', 'code.lineno': 7, 'code.namespace': 'Shop', 'code.function': 'list' },
    'a.py',
    'Shop.list',
  ],
  [
    {
      'code.stacktrace':
        'Error\n    at q (/app/node_modules/pg/a.js:1:1)\n    at async list (file:///app/a.js:7:3)',
    },
    '/app/a.js',
    'list',
  ],
  [
    {
      'code.stacktrace':
        '  File "/app/a.py", line 7, in list\n  File "/x/site-packages/db.py", line 1, in run',
    },
    '/app/a.py',
    'list',
  ],
  [
    { 'code.stacktrace': '\tat org.hibernate.Q.run(Q.java:1)\n\tat com.shop.A.list(A.java:7)' },
    'com/shop/A.java',
    'com.shop.A.list',
  ],
  [{ 'code.stacktrace': 'main.list(0x1)\n\t/app/a.go:7 +0x1d' }, '/app/a.go', 'main.list'],
] as const)('finds the place in %j', ([attributes, file, name]) => {
  expect(locationFrom(attributes)).toMatchObject({ file, line: 7, function: name });
});

test.for([
  ['jobs', trace(work('import', 0, 99, [query('SELECT 1', 0, 9)]))],
  ['nothing-inside', trace(request(900))],
  ['no-query-text', trace(request(9, [query('', 0, 8, { name: 'SELECT items' })]))],
  ['untraced-callee', trace(request(900, [call('GET /a', 0, 899)]))],
  ['no-spans', []],
] as const)('says what it did not judge: %s', ([id, spans]) => {
  expect(diagnosisOf({ spans })).toMatchObject({ findings: [], skipped: [{ id }] });
});
