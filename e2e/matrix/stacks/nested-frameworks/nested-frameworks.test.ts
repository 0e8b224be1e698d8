import { frameworkContract, ONLY_OWN_CASES } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';

frameworkContract('frameworks inside Express', useStack(import.meta.dirname), {
  cases: {
    ...ONLY_OWN_CASES,
    'log lines': false,
    'concurrent queries': false,
    Hono: { path: '/hono/acme/items/7', status: 200, route: '/hono/:tenant/items/:id' },
    'tRPC inside Hono': { path: '/hono/acme/rpc/ping', status: 200, route: '/hono/:tenant/rpc/ping' },
    Koa: { path: '/koa/acme/items/7', status: 200, route: '/koa/:tenant/items/:id' },
    Fastify: { path: '/fastify/acme/items/7', status: 200, route: '/fastify/:tenant/items/:id' },
    'an unknown URL inside Hono': { path: '/hono/acme/nothing', status: 404 },
    'an unknown URL inside Koa': { path: '/koa/acme/nothing', status: 404 },
    'a router that is not supported': { path: '/polka/7', status: 200 },
  },
  warnings: [/polka 0\.5\.2 gets no route names/],
});
