import { randomUUID } from 'node:crypto';
import { beforeAll, expect, inject, test } from 'vitest';
import { z } from 'zod';
import { clientOf, expectProblem, newPlayer, uniqueName } from './client.js';

const stack = inject('stack');
const stranger = clientOf(stack.urls.gateway);
let document: any;
beforeAll(async () => void (document = (await stranger('GET', '/api-docs-json')).body));

const parameterOf = (path: string, method: string, name: string) =>
  document.paths[path][method].parameters.find((parameter: any) => parameter.name === name).schema;

test.each([
  ['/world/leaderboard', 'limit', 1, 500],
  ['/users', 'offset', 0, 1_000_000],
  ['/orders', 'limit', 1, 500],
])('%s states the bounds of %s, and keeps to them', async (path, name, minimum, maximum) => {
  expect(parameterOf(path, 'get', name)).toMatchObject({ type: 'integer', minimum, maximum });
  const { call } = await newPlayer(stack);
  const statusAt = async (value: number) => (await call('GET', `${path}?${name}=${value}`)).status;
  expect(await Promise.all([minimum - 1, minimum, maximum, maximum + 1].map(statusAt))).toEqual([
    400, 200, 200, 400,
  ]);
});

test('each refusal is in the document, with the body that it has', async () => {
  const { id, call, buy } = await newPlayer(stack);
  const nobody = randomUUID();
  const refusals = [
    ['get /quotes', 404, call('GET', '/quotes?productId=999999')],
    ['get /products/{id}', 400, call('GET', '/products/0')],
    ['get /products/{id}', 404, call('GET', '/products/999')],
    ['get /world/players/{id}', 404, call('GET', `/world/players/${nobody}`)],
    ['get /users/{id}', 401, stranger('GET', `/users/${id}`, undefined, { authorization: 'Bearer no' })],
    ['get /users/{id}', 404, call('GET', `/users/${nobody}`)],
    ['post /users', 409, call('POST', '/users', { username: 'amber-badger' })],
    ['post /users', 413, call('POST', '/users', { username: 'x'.repeat(20_000) })],
    ['post /users', 415, call('POST', '/users', {}, { 'content-encoding': 'other' })],
    ['patch /users/{id}', 403, call('PATCH', `/users/${nobody}`, {})],
    ['patch /users/{id}', 409, call('PATCH', `/users/${id}`, { username: 'amber-badger' })],
    ['delete /users/{id}', 403, call('DELETE', `/users/${nobody}`)],
    ['post /sessions', 401, call('POST', '/sessions', { username: uniqueName() })],
    ['get /orders', 401, stranger('GET', '/orders')],
    ['get /orders/{id}', 404, call('GET', `/orders/${nobody}`)],
    ['post /orders', 404, buy({ productId: 999 })],
    ['post /orders', 422, buy({ productId: 1, coupon: 'WELCOME' })],
  ] as const;
  const problem = z.fromJSONSchema(document.components.schemas.Problem, { defaultTarget: 'openapi-3.0' });
  for (const [operation, status, pending] of refusals) {
    const [method = '', path = ''] = operation.split(' ');
    const answer = await pending;
    expectProblem(answer, status);
    problem.parse(answer.body);
    expect(document.paths[path][method].responses[status]?.content, `${operation} ${status}`).toEqual({
      'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
    });
  }
  expect(document.paths['/orders'].get.responses[429].headers).toHaveProperty('Retry-After');
});

test('the document states the form of an email and a key, in patterns that need no Unicode flag', () => {
  const { properties } = document.paths['/users'].post.requestBody.content['application/json'].schema;
  expect(properties.email).toMatchObject({ format: 'email', maxLength: 254 });
  const accepted = ({ pattern }: any, ...texts: string[]) =>
    texts.filter((text) => new RegExp(pattern).test(text));
  expect(accepted(properties.email, 'a@example.com', 'a@b', 'nowhere')).toEqual(['a@example.com']);
  expect(accepted(properties.username, 'space Cadet', 'a\0b', 'a\u0085b', ' a ')).toEqual(['space Cadet']);
  // Padding does not count, so the pattern states the length and `maxLength` cannot.
  const padded = ` ${'x'.repeat(32)} `;
  expect(accepted(properties.username, padded, 'x'.repeat(33))).toEqual([padded]);
  expect(properties.username).not.toHaveProperty('maxLength');
  expect(accepted(parameterOf('/orders', 'post', 'Idempotency-Key'), 'a-1', 'a 1', '')).toEqual(['a-1']);
});

test.each([
  ['PUT', '/users', 'GET, HEAD, POST'],
  ['POST', `/users/${randomUUID()}`, 'DELETE, GET, HEAD, PATCH'],
  ['DELETE', '/quotes', 'GET, HEAD'],
])('%s %s is a 405 that allows %s', async (method, path, allowed) => {
  const answer = await stranger(method, path);
  expectProblem(answer, 405);
  expect(answer.headers.get('allow')?.split(', ').sort().join(', ')).toBe(allowed);
});
