import type { AddressInfo } from 'node:net';
import { Controller, Get, Module, Param } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import pg from 'pg';
import {
  BASKET_LINES,
  ROUTES,
  TAG_PREFIX,
  type Command,
  type Listening,
  type SetupModule,
  type Usage,
} from './protocol.js';

// The module that `--import` has already run.
const { inSpan, sendSpans, flush } = (await import(process.argv[2] ?? '')) as SetupModule;
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });

const QUERY = 'SELECT id, name, units FROM stock WHERE id = $1';

const isTag = (id: string): boolean => id.startsWith(TAG_PREFIX);
const tagged = (name: string, id: string): string => (isTag(id) ? `${name} ${id}` : name);

@Controller()
class ShopController {
  @Get(ROUTES.plain.template)
  price(@Param('id') id: string): object {
    return inSpan(tagged(ROUTES.plain.span, id), () => ({ id, cents: Number(id) * 108 }));
  }

  @Get(ROUTES.database.template)
  stock(@Param('id') id: string): Promise<object> {
    return inSpan(tagged(ROUTES.database.span, id), async () => {
      const { rows } = await (isTag(id)
        ? pool.query(QUERY.replace('stock', `stock ${id}`), [7])
        : pool.query(QUERY, [id]));
      return rows[0] as object;
    });
  }

  @Get(ROUTES.basket.template)
  basket(@Param('id') id: string): object {
    const lines = Array.from({ length: BASKET_LINES }, (_, n) => inSpan(ROUTES.basket.span, () => n * 108));
    return { id, lines };
  }
}

@Module({ controllers: [ShopController] })
class ShopModule {}

function usage(): Usage {
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed, external } = process.memoryUsage();
  return { cpuMicroseconds: user + system, rssBytes: rss, heapBytes: heapUsed + external };
}

const app = await NestFactory.create(ShopModule, { logger: ['error'] });
await app.listen(0, '127.0.0.1');

process.on('message', async (command: Command) => {
  if (command === 'collect-garbage') globalThis.gc?.();
  if (command === 'send-spans') await sendSpans();
  if (command === 'flush') await flush();
  process.send?.(usage());
});
process.on('disconnect', () => process.exit());

const { port } = app.getHttpServer().address() as AddressInfo;
process.send?.({ port, usage: usage() } satisfies Listening);
