import { execFile } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startMongo, startPostgres } from '@spanlab/stack';
import { buildSync, type BuildOptions } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { App, fixture, PACKAGE, PRELOAD, project, temporaryFolder } from './support/app.js';
import { outline } from './support/otlp.js';

const TREE = ['GET /players/:name', '  load', '    find players', '    SELECT pg_class'];
const stops: (() => Promise<void>)[] = [];
let env: Record<string, string>;

beforeAll(async () => {
  const dir = temporaryFolder();
  chmodSync(dir, 0o755);
  const [postgres, mongo] = await Promise.all([startPostgres({ dir }), startMongo({ dir })]);
  env = { DATABASE_URL: postgres.url, MONGODB_URI: mongo.url };
  stops.push(postgres.stop, mongo.stop);
});

afterAll(() => Promise.all(stops.map((stop) => stop())));

function bundle(cwd: string, entry: string, options: BuildOptions) {
  buildSync({
    entryPoints: [join(cwd, entry)],
    bundle: true,
    platform: 'node',
    logLevel: 'error',
    ...options,
  });
  return cwd;
}

const esm = () => project({ 'main.js': fixture('databases.ts') });
const bundleOf = (cwd: string, options: BuildOptions) =>
  bundle(cwd, 'main.js', { outfile: join(cwd, 'bundle.cjs'), ...options });

async function treeOf(cwd: string, args: string[]) {
  const app = await App.start({ cwd, args, env });
  const { traceId } = await app.call('/players/ada');
  await app.stop();
  return { tree: outline(app.collector.trace(traceId)), warnings: app.warnings };
}

test.each([
  ['CommonJS', () => project({ 'main.cjs': fixture('databases.ts', 'cjs') }), [...PRELOAD, 'main.cjs']],
  ['a late start', esm, ['main.js']],
  ['a bundle with pg left out', () => bundleOf(esm(), { external: ['pg'] }), ['bundle.cjs']],
])('%s gives the same tree', async (_how, make, args) => {
  expect(await treeOf(make(), args)).toEqual({ tree: TREE, warnings: [] });
});

test('a minified bundle that swallows pg gives the rest, and one warning', async () => {
  expect(await treeOf(bundleOf(esm(), { minify: true }), ['bundle.cjs'])).toEqual({
    tree: TREE.slice(0, 3),
    warnings: [expect.stringContaining("pg gets no spans, because it is inside the app's bundle")],
  });
});

test('ES modules: shapes without values, right parents through a pool of one, failures and pool metrics', async () => {
  const app = await App.start({ cwd: esm(), env });
  const player = await app.call('/players/ada');
  const crowd = await Promise.all(Array.from({ length: 20 }, () => app.call('/crowd')));
  const rest = await app.call('/rest');
  await app.stop();
  const { collector } = app;

  expect(outline(collector.trace(player.traceId))).toEqual(TREE);
  expect(collector.span('find players').attributes).toMatchObject({
    'db.system.name': 'mongodb',
    'db.query.text': '{"name":{"$in":["?"]}}',
  });
  expect(collector.span('SELECT pg_class').attributes).toMatchObject({
    'db.system.name': 'postgresql',
    'db.query.text': 'SELECT relname FROM pg_class WHERE relname = ? LIMIT $1',
  });
  expect(collector.bytes).not.toContain('hush');

  for (const { traceId } of crowd) {
    const spans = collector.trace(traceId).filter((span) => span.name !== 'pg-pool.connect');
    expect(outline(spans)).toEqual(['GET /crowd', '  after', '  SELECT']);
  }
  expect(collector.named('pg-pool.connect').length).toBeGreaterThan(0);
  expect(collector.spans.filter((span) => !span.parentSpanId)).toEqual([]);

  expect(collector.trace(rest.traceId).map((span) => [span.name, span.failed])).toEqual([
    ['insertMany players', false],
    ['find players', false],
    ['aggregate players', true],
    ['DELETE missing', true],
    ['GET /rest', false],
  ]);
  const pool = { 'db.client.connection.pool.name': 'shop' };
  expect(collector.points('db.client.connection.max', pool)).toMatchObject([{ value: 1 }]);
  expect(collector.points('db.client.connection.wait_time', pool)).toMatchObject([{ count: 24 }]);
  expect(collector.points('db.client.operation.duration', { 'error.type': '42P01' })).toMatchObject([
    { count: 1 },
  ]);
});

test('a Prisma call is one span over its SQL, and a transaction holds its calls', async () => {
  const cwd = project({
    'schema.prisma': `generator client {\n provider = "prisma-client"\n output = "generated"\n}
      datasource db {\n provider = "postgresql"\n}
      model Order {\n id Int @id\n}`,
    'source.ts': `import { PrismaPg } from '@prisma/adapter-pg';
      import { withSpan } from '@spanlab/telemetry';
      import { PrismaClient } from './generated/client.js';
      const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });
      await prisma.$executeRaw\`CREATE TABLE "Order" (id int PRIMARY KEY)\`;
      await withSpan('checkout', async () => {
        await prisma.order.findMany();
        await prisma.$transaction(async (tx) => tx.order.create({ data: { id: 1 } }));
      });
      await prisma.$disconnect();`,
  });
  const prisma = join(PACKAGE, '../../node_modules/prisma/build/index.js');
  const offline = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/usr/bin/false' };
  await promisify(execFile)(process.execPath, [prisma, 'generate', '--no-hints'], { cwd, env: offline });
  bundle(cwd, 'source.ts', { outfile: join(cwd, 'main.js'), format: 'esm', packages: 'external' });

  expect(outline((await App.run({ cwd, env })).collector.spans)).toEqual([
    'checkout',
    '  prisma Order.findMany',
    '    SELECT Order',
    '  prisma transaction',
    '    BEGIN',
    '    COMMIT',
    '    prisma Order.create',
    '      INSERT Order',
  ]);
});
