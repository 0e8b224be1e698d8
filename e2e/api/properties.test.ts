import * as fc from 'fast-check';
import { expect, inject, test } from 'vitest';
import { newPlayer } from './client.js';

const stack = inject('stack');
const RUNS = { seed: 20_240_229, numRuns: 400, endOnFailure: true };

const awkward = fc.constantFrom(
  '',
  '0',
  '1',
  '-1',
  '24',
  '1e9',
  '99999999999',
  'NaN',
  '\0',
  '%',
  '..',
  '$ne',
  '__proto__',
  '\ud800',
  'pro',
  'fixed',
  'WELCOME',
);
const text = fc.oneof(
  awkward,
  fc.uuid(),
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'binary-ascii', size: 'large' }),
);
const value = fc.oneof(
  text,
  fc.integer({ min: -2, max: 30 }),
  fc.jsonValue({ maxDepth: 3 }),
  fc.record({ $gt: text }),
);
const bodyOf = (...fields: string[]) =>
  fc.oneof(
    {
      weight: 5,
      arbitrary: fc.record(Object.fromEntries(fields.map((field) => [field, value])), {
        requiredKeys: fields.slice(0, 1),
      }),
    },
    { weight: 1, arbitrary: fc.jsonValue() },
    { weight: 1, arbitrary: fc.uint8Array().map((bytes) => Buffer.from(bytes)) },
  );
const encode = (part: string) => encodeURIComponent(part.toWellFormed());
const queryOf = (...names: string[]) =>
  fc
    .array(fc.tuple(fc.constantFrom(...names, 'variant', 'lab', `${names[0]}[$ne]`), text), { maxLength: 2 })
    .map((pairs) => `?${pairs.map(([name, given]) => `${name}=${encode(given)}`).join('&')}`);
const withId = (path: string) =>
  fc.oneof(text.map(encode), fc.constantFrom('%', '%ff', '%00')).map((id) => `${path}/${id}`);
const request = (
  method: string,
  path: fc.Arbitrary<string>,
  body: fc.Arbitrary<unknown> = fc.constant(undefined),
) => fc.record({ method: fc.constant(method), path, body });

const headerText = fc.string({
  unit: fc.integer({ min: 32, max: 255 }).map((code) => String.fromCharCode(code === 127 ? 32 : code)),
});
const hex = (length: number) =>
  fc.string({ unit: fc.constantFrom(...'0123456789abcdef'), minLength: length, maxLength: length });
const headers = fc.record(
  {
    traceparent: fc.oneof(
      headerText,
      fc.tuple(hex(2), hex(32), hex(16), hex(2)).map((parts) => parts.join('-')),
    ),
    tracestate: headerText,
    baggage: fc.oneof(
      headerText,
      headerText.map((given) => `spanlab.lab=${given},spanlab.variant=fixed,a=%ff,b=%ud800`),
    ),
    b3: headerText,
    'x-correlation-id': headerText,
    'idempotency-key': fc.oneof(headerText, fc.uuid()),
    'content-type': fc.constantFrom('application/json', 'application/json; charset=utf-7', 'text/plain', ';'),
    'content-encoding': fc.constantFrom('identity', 'identity', 'gzip', 'br', 'other'),
  },
  { requiredKeys: ['idempotency-key'] },
);

test('no request to a public route gets a 5xx, and every refusal is a problem', async () => {
  const { id, call } = await newPlayer(stack);
  const requests = fc.oneof(
    request(
      'GET',
      queryOf('limit', 'offset', 'step').map((query) => `/world/leaderboard${query}`),
    ),
    request(
      'GET',
      queryOf('search', 'limit', 'offset').map((query) => `/users${query}`),
    ),
    request(
      'GET',
      queryOf('limit', 'offset').map((query) => `/orders${query}`),
    ),
    request(
      'GET',
      queryOf('productId').map((query) => `/quotes${query}`),
    ),
    request('GET', fc.oneof(...['/world/players', '/users', '/products', '/orders'].map(withId))),
    request('DELETE', withId('/users')),
    request('POST', fc.constant('/users'), bodyOf('username', 'email', 'password', 'tier')),
    request('PATCH', fc.constant(`/users/${id}`), bodyOf('username', 'email', 'tier')),
    request('POST', fc.constant('/sessions'), bodyOf('username', 'password')),
    request('POST', fc.constant('/orders'), bodyOf('productId', 'coupon')),
  );
  const statuses = new Set<number>();
  await fc.assert(
    fc.asyncProperty(requests, headers, async ({ method, path, body }, sent) => {
      const answer = await call(method, path, body, sent as Record<string, string>);
      statuses.add(answer.status);
      expect(answer.status, JSON.stringify(answer.body)).toBeLessThan(500);
      if (answer.status >= 400) expect(answer.headers.get('content-type')).toContain('problem+json');
    }),
    RUNS,
  );
  expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 400, 403, 404]));
});
