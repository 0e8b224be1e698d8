import { randomUUID } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';

/** What a route's context holds. */
export interface Env {
  Bindings: HttpBindings;
  Variables: { traceId: string };
}

const TRACEPARENT = /^00-(?!0{32})([0-9a-f]{32})-[0-9a-f]{16}-([0-9a-f]{2})$/;

/** The inspector does not trace itself, so each answer names the caller's trace, or else a new, unsampled one. */
export const commonHeaders: MiddlewareHandler<Env> = async (c, next) => {
  const random = randomUUID().replaceAll('-', '');
  const [, traceId = random, flags = '00'] = TRACEPARENT.exec(c.req.header('traceparent') ?? '') ?? [];
  c.set('traceId', traceId);
  c.header('server-timing', `traceparent;desc="00-${traceId}-${random.slice(16)}-${flags}"`);
  c.header('cache-control', 'no-store');
  c.header('x-content-type-options', 'nosniff');
  await next();
  // Hono answers HEAD by dropping the body, before its length has been taken.
  if (c.req.method === 'HEAD') c.header('content-length', String((await c.res.clone().blob()).size));
};

/** Lets a page on any origin call a route. Only uploads are open: what was received stays private. */
export const crossOrigin: MiddlewareHandler<Env> = async (c, next) => {
  c.header('access-control-allow-origin', '*');
  if (c.req.method !== 'OPTIONS') return next();
  return c.body(null, 204, {
    'access-control-allow-methods': 'POST',
    'access-control-allow-headers': '*, authorization',
    'access-control-max-age': '7200',
  });
};
