import { randomUUID } from 'node:crypto';
import type { StackInfo } from '@spanlab/stack';
import { expect } from 'vitest';

export interface Answer {
  status: number;
  headers: Headers;
  body: any;
  traceId?: string;
}

export type Client = (
  method: string,
  path: string,
  body?: unknown,
  headers?: Record<string, string>,
) => Promise<Answer>;

/** A string or a buffer is sent as it is, and any other body as JSON. */
export function clientOf(url: string, always: Record<string, string> = {}): Client {
  return async (method, path, body, headers) => {
    const response = await fetch(url + path, {
      method,
      headers: { 'content-type': 'application/json', ...always, ...headers },
      body: typeof body === 'string' || body instanceof Buffer ? body : JSON.stringify(body),
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      body: response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text,
      traceId: /00-([0-9a-f]{32})-/.exec(response.headers.get('server-timing') ?? '')?.[1],
    };
  };
}

export const uniqueName = () => `test-${randomUUID().slice(0, 13)}`;

/** Signs up and signs in. The player is exempt from the rate limit unless `limited`. */
export async function newPlayer(stack: StackInfo, { limited = false, ...fields }: Record<string, any> = {}) {
  const stranger = clientOf(stack.urls.gateway);
  const created = await stranger('POST', '/users', { username: uniqueName(), ...fields });
  expect(created.status).toBe(201);
  const { id, username } = created.body;
  const { token } = (await stranger('POST', '/sessions', { username, password: fields.password })).body;
  const call = clientOf(stack.urls.gateway, {
    authorization: `Bearer ${token}`,
    ...(!limited && { 'x-lab-key': stack.labKey }),
  });
  const buy = (wish: object, key: string = randomUUID(), query = '') =>
    call('POST', `/orders${query}`, wish, { 'idempotency-key': key });
  async function own(productId: number) {
    const order = (await buy({ productId })).body;
    await expect.poll(async () => (await call('GET', `/orders/${order.id}`)).body.status).toBe('delivered');
    return order;
  }
  return { id, username, token, call, buy, own };
}

export function expectProblem(answer: Answer, status: number, field?: string) {
  expect(answer.body).toMatchObject({ status, traceId: answer.traceId, detail: expect.any(String) });
  expect(answer.status).toBe(status);
  expect(answer.traceId).toBeDefined();
  expect(answer.headers.get('content-type')).toContain('application/problem+json');
  if (field) expect(answer.body.errors.map((error: any) => error.field)).toContain(field);
}

/** What a service last reported of each of its dependencies. */
export async function healthChecks({ urls }: Pick<StackInfo, 'urls'>, service: string) {
  const { body } = await clientOf(urls.inspector)(
    'GET',
    `/api/metrics?service=${service}&name=app.health.check`,
  );
  return Object.fromEntries(body.metrics.map(({ attributes, value }: any) => [attributes.check, value]));
}
