import { describe, expect, test } from 'vitest';
import {
  call,
  EPOCH,
  exception,
  findingsIn,
  newId,
  query,
  request,
  rulesIn,
  type Sketch,
  times,
  trace,
  withOldNames,
  work,
} from '../../../test/traces.js';
import { diagnose, type Span, type Telemetry } from '../../index.js';

type Case = Sketch | Span[] | Telemetry;

function cases(rule: string, found: Record<string, Case>, quiet: Record<string, Case>) {
  const check = (given: Case, expected: string[]) => {
    const telemetry = 'spans' in given ? given : { spans: Array.isArray(given) ? given : trace(given) };
    for (const spans of [telemetry.spans, withOldNames([...telemetry.spans])]) {
      expect(diagnose({ ...telemetry, spans }).map((finding) => finding.rule)).toEqual(expected);
    }
  };
  test.for(Object.entries(found))('finds %s', ([, given]) => check(given, [rule]));
  test.for(Object.entries(quiet))('is quiet about %s', ([, given]) => check(given, []));
}

const answered = (status: number) => ({ attributes: { 'http.response.status_code': status } });

describe('orphan-span', () => {
  const whole = trace(request(50, [work('check out', 1, 40, [query('SELECT 1 FROM a', 2, 9)])]));
  const without = (name: string) => whole.filter((span) => span.name !== name);
  const later = trace(request(5), 60_000);
  const lostParent = { parentSpanId: newId(16) };
  cases(
    'orphan-span',
    {
      'a hole in a request that has ended': without('check out'),
      'a root that never came': [...without('GET /orders'), ...later],
    },
    {
      'a trace that is still arriving': without('GET /orders'),
      'a caller that was sampled out': [...trace(request(5, [], lostParent)), ...later],
      'a producer that was sampled out': [
        ...trace(work('job', 0, 5, [], { kind: 'consumer', ...lostParent })),
        ...later,
      ],
      'a parent known to be remote': [
        ...trace(work('load', 0, 5, [], { ...lostParent, parentIsRemote: true })),
        ...later,
      ],
    },
  );

  test('waits for a live trace to settle', () => {
    expect(rulesIn(without('check out'), { nowMs: EPOCH + 5000 })).toEqual([]);
    expect(rulesIn(without('check out'), { nowMs: EPOCH + 31_000 })).toEqual(['orphan-span']);
  });

  test('does not wait when told that the input is complete', () => {
    expect(rulesIn(without('GET /orders'), { complete: true })).toEqual(['orphan-span']);
  });
});

describe('detached-work', () => {
  const order = { 'order.id': 'o-17' };
  const post = (attributes: object, children: Sketch[] = []) =>
    trace(request(20, children, { attributes: { 'http.request.method': 'POST', ...attributes } }));
  const job = (more: Partial<Sketch>, atMs = 500) =>
    trace(work('deliver', 0, 30, [], { kind: 'consumer', attributes: order, ...more }), atMs);
  const cause = post(order);
  const queue = { 'messaging.destination.name': 'mail' };
  const callee = (from: number) =>
    trace({ ...request(from + 10, [], { service: 'stock', attributes: { 'url.path': '/stock/7' } }), from });
  cases(
    'detached-work',
    {
      'a job that shares an id with a request': [...cause, ...job({})],
      "a thread's span that does": [...cause, ...job({ kind: 'internal' })],
      'a message that lost its context': [
        ...post({}, [work('send', 1, 2, [], { kind: 'producer', attributes: queue })]),
        ...job({ attributes: queue }),
      ],
      'a call that lost its header': [...trace(request(20, [call('GET /stock/7', 1, 19)])), ...callee(4)],
    },
    {
      'a job in the trace': post(order, [
        work('deliver', 500, 530, [], { kind: 'consumer', attributes: order }),
      ]),
      'a linked job': [...cause, ...job({ links: [{ ...cause[0]!, attributes: {} }] })],
      'a job whose parent was sampled out': [...cause, ...job({ parentSpanId: newId(16) })],
      'a scheduled job': [...cause, ...job({ attributes: {} })],
      'a job for another order': [...cause, ...job({ attributes: { 'order.id': 'o-18' } })],
      'a nightly job on the same order': [...cause, ...job({}, 3_600_000)],
      'a job that only has the same user': [
        ...post({ 'user.id': 7 }),
        ...job({ attributes: { 'user.id': 7 } }),
      ],
      'an id that many requests share': [...times(5, () => post(order)).flat(), ...job({})],
      'a request that only reads the order': [...trace(request(20, [], { attributes: order })), ...job({})],
      'the same path asked at another time': [
        ...trace(request(20, [call('GET /stock/7', 1, 19)])),
        ...callee(400),
      ],
    },
  );
});

describe('duplicate-span', () => {
  const fetched = (scope: string, children: Sketch[] = []) => call('GET /a', 1, 9, { scope, children });
  cases(
    'duplicate-span',
    {
      'a request recorded twice': request(10, [request(10, [], { scope: 'agent' })]),
      'a call recorded twice': request(10, [fetched('fetch', [fetched('undici')])]),
      'a call recorded twice side by side': request(100, [
        call('POST /a', 1, 9, { scope: 'fetch' }),
        call('POST /a', 1, 9, { scope: 'undici' }),
      ]),
      'a query recorded twice': request(10, [
        query('SELECT 1 FROM a', 1, 9, { children: [query('SELECT 1 FROM a', 1, 9)] }),
      ]),
    },
    {
      'two real calls at once': request(100, [call('POST /a', 1, 9), call('POST /a', 1, 9)]),
      "an ORM's span around its driver's": request(10, [
        query('SELECT 1 FROM a', 1, 9, { name: 'knex', children: [query('SELECT 1 FROM a', 1, 9)] }),
      ]),
      'a span around two attempts': request(10, [
        fetched('client', [call('GET /a', 1, 4, { status: 'error' }), call('GET /a', 5, 9)]),
      ]),
      'a proxy in front': request(10, [request(9, [], { service: 'behind' })]),
      'a later request that continues the trace': request(10, [{ ...request(5010), from: 5000 }]),
      'an export that was sent again': ((spans) => [...spans, ...spans])(
        trace(request(10, [fetched('undici')])),
      ),
    },
  );
});

describe('missing-route', () => {
  const bare = (name: string, path: string, more: Partial<Sketch> = {}): Sketch => ({
    ...request(10),
    name,
    ...more,
    attributes: {
      'http.request.method': 'GET',
      'url.path': path,
      'http.response.status_code': 200,
      ...more.attributes,
    },
  });
  cases(
    'missing-route',
    {
      'a span named after the method': bare('GET', '/users/7'),
      'the older name for that': bare('HTTP GET', '/users'),
      'a span named after the raw path': bare('GET /users/7', '/users/7'),
    },
    {
      'a 404': bare('GET', '/nowhere', answered(404)),
      'a refusal before routing': bare('GET', '/users', answered(401)),
      'a preflight': bare('OPTIONS', '/users', { attributes: { 'http.request.method': 'OPTIONS' } }),
      'a static file': bare('GET', '/app.css'),
      'a route in the name alone': bare('/users/{id}', '/users/7'),
      "a route on the framework's span": bare('GET', '/users/7', {
        children: [work('handler', 1, 9, [], { attributes: { 'http.route': '/users/:id' } })],
      }),
      'a proxy': bare('GET', '/users/7', { attributes: { component: 'proxy' } }),
    },
  );
});

describe('high-cardinality', () => {
  const named = (count: number, name: (index: number) => string) =>
    times(count, (index) => trace(work(name(index), 0, 1))).flat();
  const word = (index: number) => [...String(index)].map((digit) => 'ghijklmnop'[Number(digit)]).join('');
  const labelled = (count: number, key: string, value: (index: number) => string | number): Telemetry => ({
    spans: [],
    metrics: times(count, (index) => ({
      name: 'hits',
      service: 'shop',
      type: 'sum',
      unit: '',
      timeMs: EPOCH,
      value: 1,
      attributes: { [key]: value(index) },
    })),
  });
  cases(
    'high-cardinality',
    {
      'numbers in span names': named(20, (index) => `load order ${index}`),
      'UUIDs in span names': named(20, () => `job ${crypto.randomUUID()}`),
      'raw URLs on a metric': labelled(100, 'url', (index) => `/tags/${index}`),
      'a thousand names on a metric': labelled(1000, 'player', word),
    },
    {
      'a few numbered names': named(19, (index) => `step ${index}`),
      'many different operations': named(200, (index) => `load ${word(index)}`),
      'many routes on a metric': labelled(300, 'http.route', (index) => `/${word(index)}/:id`),
      'a machine with many cores': labelled(192, 'cpu.logical_number', (index) => index),
      'many points of few series': labelled(500, 'url', (index) => `/tags/${index % 5}`),
    },
  );
});

describe('unmarked-error', () => {
  const caught = (type: string, more = {}) => work('check out', 0, 5, [], { ...exception(type), ...more });
  cases(
    'unmarked-error',
    {
      'an exception in a request that looks well': request(10, [caught('RangeError')]),
      'a failure turned into a 422': request(10, [caught('NegativePrice')], answered(422)),
      'a 500 without the status': request(10, [], answered(500)),
    },
    {
      'a marked span': request(10, [caught('RangeError', { status: 'error' })]),
      'a marked request': request(10, [caught('RangeError')], { status: 'error', ...answered(500) }),
      'a failure declared made good': request(10, [caught('RangeError', { status: 'ok' })]),
      'a retry that went well': request(10, [caught('Timeout'), work('check out', 5, 10)]),
      'a retry within one span': request(20, [
        work('pay', 0, 20, [work('try', 0, 8), work('try', 10, 20)], exception('Timeout', 9)),
      ]),
      "a caller's mistake": request(10, [caught('NotFoundException')], answered(404)),
      'a plain 4xx': request(10, [], answered(400)),
      'a caller that left': request(10, [caught('AbortError')]),
      'a span whose request has not arrived': caught('RangeError', { parentSpanId: newId(16) }),
    },
  );
});

describe('unlinked-error', () => {
  const spans = trace(request(50, [], { status: 'error', ...answered(500) }));
  const { traceId } = spans[0]!;
  const report = (more: object) => ({ id: 'e', message: 'boom', timeMs: EPOCH + 40, ...more });
  const line = (more: object) => ({
    service: 'shop',
    timeMs: EPOCH + 40,
    severityNumber: 17,
    severityText: 'error',
    body: 'boom',
    attributes: {},
    ...more,
  });
  cases(
    'unlinked-error',
    {
      'a report without a trace id': { spans, errors: [report({})] },
      "a report with the tracker's own id": { spans, errors: [report({ traceId: newId(32) })] },
      'an error log line without a trace id': { spans, logs: [line({})] },
    },
    {
      'a linked report': { spans, errors: [report({ traceId })] },
      'the report of a trace that was sampled out': {
        spans,
        errors: [report({ traceId }), report({ traceId: newId(32) })],
      },
      'a crash outside any request': { spans, errors: [report({ timeMs: EPOCH - 9000 })] },
      'a linked log line': { spans, logs: [line({ traceId })] },
      'a trace id among the attributes': { spans, logs: [line({ attributes: { trace_id: traceId } })] },
      'a warning': { spans, logs: [line({ severityNumber: 13 })] },
      "another service's line": { spans, logs: [line({ service: 'mail' })] },
    },
  );

  test('finds reports when no span arrived at all, if nothing was sampled out', () => {
    const telemetry = { spans: [], errors: [report({ traceId })] };
    expect(diagnose(telemetry)).toEqual([]);
    expect(diagnose(telemetry, { complete: true })).toMatchObject([{ rule: 'unlinked-error' }]);
  });
});

describe('sensitive-data', () => {
  const holding = (key: string, value: any) => request(10, [], { attributes: { [key]: value } });
  cases(
    'sensitive-data',
    {
      'a password': holding('user.password', 'hunter2'),
      'a header': holding('http.request.header.authorization', ['opaque']),
      'a cookie': holding('http.request.header.cookie', 'sid=1'),
      'a token in a query string': holding('url.query', 'a=1&access_token=abc123'),
      'a login in a URL': holding('db.connection_string', 'postgres://shop:hunter2@db/shop'),
      'a password in JSON': holding('arguments', '[{"password":"hunter2"}]'),
      'a password in SQL': request(10, [query("UPDATE users SET password = 'hunter2'", 1, 2)]),
      'a JSON web token': holding('note', 'got eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxMjMifQ.c2ln'),
      'an encoded address': holding('url.query', 'to=ann%40example.com'),
      'a card number': holding('note', 'paid with 4242 4242 4242 4242.'),
      'a nested value': holding('body', { user: { apiKey: 'abc' } }),
    },
    {
      'a redacted value': holding('user.password', '[REDACTED]'),
      'a redacted query string': holding('url.query', 'token=%5BREDACTED%5D&password=***'),
      'a placeholder': request(10, [
        query('UPDATE users SET password=$1, secret = ? WHERE email = $2', 1, 2),
      ]),
      'a count of tokens': holding('gen_ai.usage.input_tokens', '412'),
      "a page's token": holding('page.token', 'abc'),
      'a stack trace': holding('exception.stacktrace', 'at .pnpm/pg@8.23.1/node_modules/@scope/pkg/index.js'),
      'an image for sharp screens': holding('url.path', '/logo@2x.png'),
      'a user without a password in a URL': holding('dsn', 'https://public@errors.example.com/1'),
      'a number that fails the check digit': holding('note', '4242424242424241'),
      'an id that passes it': holding('order.id', '4242424242424242'),
      'words about tokens': holding('note', 'Bearer authentication failed: the token has expired'),
    },
  );

  test('prints no value, in its own findings or in those of other rules', () => {
    const mail = 'ann@example.com';
    const spans = trace(
      request(
        50,
        [
          call(`GET /users/${mail}?token=abc-secret`, 0, 20),
          call(`GET /users/${mail}?token=abc-secret`, 20, 40),
        ],
        {
          name: `GET /${mail}`,
          attributes: { 'http.route': `/${mail}`, [mail]: mail },
        },
      ),
    );
    const findings = findingsIn(spans);
    expect(findings.map((finding) => finding.rule)).toEqual(
      expect.arrayContaining(['sensitive-data', 'duplicate-call']),
    );
    expect(JSON.stringify(findings)).not.toMatch(/ann@|abc-secret/);
  });

  test('looks into logs, reports and metrics', () => {
    const [service, timeMs, text] = ['shop', EPOCH, 'ann@example.com'];
    const findings = diagnose({
      spans: [],
      logs: [{ service, timeMs, severityNumber: 9, severityText: '', body: text, attributes: {} }],
      errors: [{ id: 'e', service, timeMs, message: text }],
      metrics: [{ name: 'm', service, timeMs, type: 'sum', unit: '', value: 1, attributes: { who: text } }],
    });
    expect(findings.map((finding) => finding.rule)).toEqual(times(3, () => 'sensitive-data'));
  });
});

describe('unknown-service', () => {
  const of = (service: string) => request(10, [], { service });
  cases(
    'unknown-service',
    { "the SDK's default": of('unknown_service:node'), "Jaeger's": of('OTLPResourceNoServiceName') },
    { 'a name that only starts alike': of('unknown-words') },
  );
});
