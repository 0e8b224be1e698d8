import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { App, PRELOAD, project } from './support/app.js';
import { closedUrl } from './support/collector.js';

const manifest = (name: string, version: string, rest: object = {}) =>
  JSON.stringify({ name, version, ...rest });
const STORE = 'node_modules/.pnpm/engine@2.0.0/node_modules/engine';
const WATCH = `const { onLoad } = await import(new URL('libraries/loads.js', import.meta.resolve('@spanlab/telemetry')));
  onLoad({ name: 'engine', majors: [1, 2] }, (run, { version }) => () => run() + ' patched ' + version);
  onLoad({ name: 'modern', esm: true, replaces: ['default', 'stop'] }, (exports) => {
    const { default: start, stop } = exports;
    return { default: () => start() + ' patched', stop: () => stop() + ' patched' };
  });
  onLoad({ name: 'modern', file: 'part.js' }, ({ Part }) => { Part.prototype.patched = true; });
  onLoad({ name: 'fragile' }, () => { throw new Error('a bad patch'); });
  await import('@spanlab/telemetry/register');`;

test('each copy of a package is patched as it loads, however it is installed and asked for', async () => {
  const cwd = project({
    'watch.js': WATCH,
    'node_modules/engine/package.json': manifest('engine', '1.0.0', { main: 'lib' }),
    'node_modules/engine/lib/index.js': `module.exports = () => 'one';`,
    'node_modules/next-engine/package.json': manifest('engine', '3.0.0'),
    'node_modules/next-engine/index.js': `module.exports = () => 'three';`,
    [`${STORE}/package.json`]: manifest('engine', '2.0.0', { exports: { '.': { require: './main.cjs' } } }),
    [`${STORE}/main.cjs`]: `module.exports = () => 'two';`,
    'node_modules/first/package.json': manifest('first', '1.0.0'),
    'node_modules/first/index.js': `require('engine');`,
    'node_modules/car/package.json': manifest('car', '1.0.0'),
    'node_modules/car/index.js': `exports.drive = require('engine'); exports.hasCache = 'cache' in require;`,
    'node_modules/modern/package.json': manifest('modern', '1.0.0', {
      type: 'module',
      exports: './index.js',
    }),
    'node_modules/modern/index.js': `export * from './part.js';
export default start
function start() { return 'start'; }
function s() { return 'stop'; }
export { s as stop };
export let count = 0;
export const add = () => count++;
export const where = () => import.meta.url.split('/').pop() + new Error().stack.split('\\n')[1].match(/:\\d+/); // no newline`,
    'node_modules/modern/part.js': `export class Part {}`,
    'node_modules/fragile/package.json': manifest('fragile', '1.0.0'),
    'node_modules/fragile/index.js': `module.exports = 'whole';`,
    'main.js': `import 'first'; import one from 'engine'; import three from 'next-engine'; import car from 'car'; import fragile from 'fragile';
      import start, { stop, Part, add, count, where } from 'modern';
      add();
      console.log(JSON.stringify({ seen: [one(), car.drive(), three(), start(), stop(), new Part().patched, count, where(), car.hasCache, fragile] }));`,
  });
  mkdirSync(join(cwd, 'node_modules/car/node_modules'));
  symlinkSync(join(cwd, STORE), join(cwd, 'node_modules/car/node_modules/engine'), 'junction');

  const app = await App.run({ cwd, args: ['--import', './watch.js', 'main.js'] });
  expect(app.lines[0].seen).toEqual([
    ...['one patched 1.0.0', 'two patched 2.0.0', 'three', 'start patched', 'stop patched'],
    ...[true, 1, 'index.js:8', true, 'whole'],
  ]);
  expect(app.warnings).toEqual([
    '[telemetry] engine 3.0.0 gets no spans: this package supports versions 1 to 2.',
    expect.stringContaining('Patching fragile failed, and the app carries on: "Error: a bad patch"'),
  ]);
});

test("Fastify's logger gets trace ids and export, and our own logger gets them once", async () => {
  const code = `import fastify from 'fastify'; import { logger } from '@spanlab/telemetry';
    const server = fastify({ disableRequestLogging: true, logger: { hooks: { streamWrite: (line) => line.replace('tulip', 'x') } } });
    server.get('/', (request) => { request.log.warn({ err: new Error('no') }, 'theirs tulip'); logger.child({}).info('ours'); return ''; });
    await server.listen({ port: 0, host: '127.0.0.1' });
    console.log('port ' + server.server.address().port);`;
  const app = await App.start({ code, args: [...PRELOAD, 'main.js'] });
  const { traceId } = await app.call('/');
  await app.stop();
  expect(app.stdout.split(`"trace_id":"${traceId}"`)).toHaveLength(3);
  expect(app.collector.logs.filter((log) => log.traceId === traceId)).toMatchObject([
    { body: 'theirs x', attributes: { 'exception.message': 'no' } },
    { body: 'ours' },
  ]);
  expect(app.warnings).toEqual([]);
});

test.each([
  ['from code', []],
  ['from code, under another preload', ['--import', 'node:fs']],
  ["from the app's own preload", ['--import', './watch.js']],
])('an ES module is patched once after a start %s', async (_how, flags) => {
  const cwd = project({
    'watch.js': `import { startTelemetry } from '@spanlab/telemetry';
      const { onLoad } = await import(new URL('libraries/loads.js', import.meta.resolve('@spanlab/telemetry')));
      onLoad({ name: 'modern', esm: true }, ({ name }) => console.log('patched ' + name));
      startTelemetry();`,
    'node_modules/modern/package.json': manifest('modern', '1.0.0', { type: 'module' }),
    'node_modules/modern/index.js': `export const name = 'modern';`,
    'main.js': `import './watch.js'; import 'modern';`,
  });
  const app = await App.run({ cwd, args: [...flags, 'main.js'] });
  expect([app.stdout, app.warnings]).toEqual(['patched modern\n', []]);
});

test('a library that loads and gets no spans is named once, and no other is', async () => {
  const loaded = {
    zeromq: '5.0.0',
    kafkajs: '9.0.0',
    ioredis: '99.0.0',
    polka: '0.5.2',
    nats: '2.0.0',
    '@smithy/core': '2.5.0',
  };
  const files = Object.entries({ ...loaded, bull: '4.0.0' }).flatMap(([name, version]) => [
    [
      `node_modules/${name}/package.json`,
      manifest(name, version, name === 'zeromq' ? { type: 'module' } : {}),
    ],
    [`node_modules/${name}/index.js`, ''],
  ]);
  const imports = Object.keys(loaded).map((name) => `await import('${name}');`);
  const cwd = project({ ...Object.fromEntries(files), 'main.js': imports.join('\n') }, ['bull']);
  const { warnings } = await App.run({ cwd, env: { OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'NATS' } });
  expect(warnings).toEqual([
    expect.stringContaining('zeromq 5.0.0 gets no spans: no instrumentation covers it'),
    expect.stringContaining('kafkajs 9.0.0 gets no spans: its upstream instrumentation supports'),
    expect.stringContaining('ioredis 99.0.0 gets no spans: this package supports versions'),
    expect.stringContaining('polka 0.5.2 gets no route names'),
  ]);
});

test('pino inside a bundle gets trace ids and export, from its first line', async () => {
  const cwd = project({
    'source.js': `import pino from 'pino'; import { withSpan } from '@spanlab/telemetry';
      const logger = pino().child({ shop: 'main' });
      withSpan('work', () => { logger.info('first'); logger.info('second'); });
      logger.info('outside');`,
  });
  const [entryPoints, outfile] = [[join(cwd, 'source.js')], join(cwd, 'main.cjs')];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    minify: true,
    platform: 'node',
    external: ['@spanlab/telemetry'],
  });
  const { lines, collector } = await App.run({ cwd, args: [...PRELOAD, 'main.cjs'] });
  const { spanId } = collector.span('work');
  expect(lines.map((line) => line.span_id)).toEqual([spanId, spanId, undefined]);
  expect(collector.logs.map((log) => log.body)).toEqual(['first', 'second', 'outside']);
});

test("the queries of Prisma's Rust engine, which it reports afterwards, get spans", async () => {
  const code = `import { withSpan } from '@spanlab/telemetry';
    const now = Math.floor(Date.now() / 1000);
    const times = { startTime: [now - 3, 0], endTime: [now - 1, 0] };
    const attributes = { 'db.system': 'mysql', 'db.query.text': 'SELECT id FROM orders WHERE id = 7' };
    withSpan('work', () => PRISMA_INSTRUMENTATION.helper.dispatchEngineSpans([
      { name: 'prisma:engine:query', ...times },
      { name: 'prisma:engine:db_query', attributes, ...times },
    ]));`;
  const { collector } = await App.run({ code });
  expect(collector.spans.map((span) => [span.name, span.attributes['db.query.text']])).toEqual([
    ['SELECT orders', 'SELECT id FROM orders WHERE id = ?'],
    ['work', undefined],
  ]);
  expect(collector.points('db.client.operation.duration')[0]!.value).toBeCloseTo(2);
});

test("the exporter's own gRPC calls get no span", async () => {
  const { collector, warnings } = await App.run({
    code: `import { flushTelemetry, logger, withSpan } from '@spanlab/telemetry';
      await withSpan('work', () => { logger.info('sent by gRPC'); return flushTelemetry(); });`,
    env: {
      OTEL_EXPORTER_OTLP_LOGS_PROTOCOL: 'grpc',
      OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: await closedUrl(),
      OTEL_EXPORTER_OTLP_LOGS_TIMEOUT: '200',
    },
  });
  expect(warnings.join()).toContain('(grpc) failed');
  expect(collector.spans.map((span) => span.name)).toEqual(['work']);
});
