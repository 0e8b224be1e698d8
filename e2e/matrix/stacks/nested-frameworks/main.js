import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { trpcServer } from '@hono/trpc-server';
import Router from '@koa/router';
import { initTRPC } from '@trpc/server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import polka from 'polka';

const t = initTRPC.create();
const router = t.router({ ping: t.procedure.query(() => 'pong') });
const hono = new Hono()
  .use('/rpc/*', trpcServer({ router, endpoint: '/rpc' }))
  .get('/items/:id', (c) => c.text('ok'));
const koa = new Koa().use(new Router().get('/items/:id', (ctx) => void (ctx.body = 'ok')).routes());
const fastify = Fastify().get('/items/:id', async () => 'ok');
await fastify.ready();

const unknown = polka().get('/polka/:id', (_request, response) => response.end());

const app = express()
  .use('/hono/:tenant', getRequestListener(hono.fetch))
  .use('/koa/:tenant', koa.callback())
  .use('/fastify/:tenant', fastify.routing);

const server = createServer((request, response) =>
  (request.url.startsWith('/polka') ? unknown.handler : app)(request, response),
);
server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
