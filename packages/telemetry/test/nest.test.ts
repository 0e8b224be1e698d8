import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { App, fixture, PRELOAD, project } from './support/app.js';
import { checkNestModuleApp } from './support/nest-module.js';
import { outline } from './support/otlp.js';
import { describeTrace } from './support/outside-world.js';

async function drive(app: App) {
  const calls = {
    found: await app.call('/api/items/1'),
    missing: await app.call('/api/items/missing'),
    broken: await app.call('/api/items/broken'),
    refused: await app.call('/api/items/1/secret'),
    explicit: await app.call('/api/items/1/explicit', { method: 'POST' }),
    unmatched: await app.call('/api/nothing/here'),
  };
  expect(await app.stop()).toBe('SIGTERM');
  return Object.fromEntries(
    Object.entries(calls).map(([name, { traceId }]) => [name, app.collector.trace(traceId)]),
  );
}

function routeCounts(app: App) {
  const points = app.collector.points('http.server.request.duration');
  return points
    .map(({ attributes: at, count }) => `${at['http.route']} ${at['http.response.status_code']} ×${count}`)
    .sort();
}

const ROUTE_COUNTS = [
  '/api/items/:id 200 ×1',
  '/api/items/:id 404 ×1',
  '/api/items/:id 500 ×1',
  '/api/items/:id/explicit 500 ×1',
  '/api/items/:id/secret 403 ×1',
  'undefined 404 ×1',
];

test('from the preload alone, routes are templates and only a 5xx shows its exception', async () => {
  const app = await App.start({ code: fixture('nest-plain.ts') });
  const exception = {
    'exception.type': 'TypeError',
    'exception.stacktrace': expect.stringMatching(/no price[^]*Caused by: Error: no row/),
  };
  expect(await drive(app)).toMatchObject({
    found: [{ name: 'GET /api/items/:id', failed: false }],
    missing: [{ name: 'GET /api/items/:id', failed: false, events: [] }],
    broken: [{ name: 'GET /api/items/:id', failed: true, events: [{ attributes: exception }] }],
    refused: [{ name: 'GET /api/items/:id/secret', failed: false, events: [] }],
    explicit: [{ failed: true, attributes: { 'error.type': '500' } }],
    unmatched: [{ name: 'GET' }],
  });
  expect(routeCounts(app)).toEqual(ROUTE_COUNTS);
  expect(app.warnings).toEqual([]);
});

test('with sampling at zero, the metric still has every route', async () => {
  const cwd = project({ 'main.cjs': fixture('nest-plain.ts', 'cjs') });
  const app = await App.start({
    cwd,
    args: [...PRELOAD, 'main.cjs'],
    env: { OTEL_TRACES_SAMPLER: 'always_off' },
  });
  await drive(app);
  expect(outline(app.collector.spans)).toEqual([]);
  expect(routeCounts(app)).toEqual(ROUTE_COUNTS);
});

test('the module alone starts telemetry, and its decorators leave guards working in either order', async () => {
  await checkNestModuleApp(await App.start({ code: fixture('nest-module.ts'), args: ['main.js'] }));
});

function bundled(name: string): string {
  const cwd = project({ 'main.js': fixture(name) });
  buildSync({
    entryPoints: [join(cwd, 'main.js')],
    outfile: join(cwd, 'bundle.js'),
    bundle: true,
    keepNames: true,
    platform: 'node',
    format: 'esm',
    banner: { js: `const require = process.getBuiltinModule('module').createRequire(import.meta.url);` },
    external: ['@nestjs/microservices', '@nestjs/websockets', 'class-transformer', 'class-validator'],
    logLevel: 'error',
  });
  return cwd;
}

test('a bundle that holds Nest and this package does the same, under the preload', async () => {
  await checkNestModuleApp(
    await App.start({ cwd: bundled('nest-module.ts'), args: [...PRELOAD, 'bundle.js'] }),
  );
});

test('a bundled Nest without the module keeps its routes, and one warning says what is missing', async () => {
  const app = await App.start({ cwd: bundled('nest-plain.ts'), args: [...PRELOAD, 'bundle.js'] });
  await drive(app);
  expect(routeCounts(app)).toEqual(ROUTE_COUNTS);
  expect(app.warnings).toEqual([
    expect.stringMatching(/@nestjs\/core is inside the app's bundle.*TelemetryModule/),
  ]);
});

test.each([
  ['as installed', () => ({ code: fixture('nest-layers.ts'), args: ['main.js'] })],
  ['in a bundle', () => ({ cwd: bundled('nest-layers.ts'), args: ['bundle.js'] })],
])(
  "%s, the module traces controllers and chosen methods, and links Nest's own logger",
  async (_how, options) => {
    const app = await App.start(options());
    const [found, missing, broken, guarded] = await Promise.all(
      ['1', 'missing', 'broken', '1/secret'].map((path) => app.call(`/items/${path}`)),
    );
    await app.stop();
    const traceOf = (call: typeof found) => describeTrace(app.collector.trace(call!.traceId));

    const layers = ['GET /items/:id (server)', '  Items.read', '    Prices.of'];
    expect(traceOf(found)).toEqual(layers);
    expect(traceOf(missing)).toEqual(layers);
    expect(traceOf(broken)).toEqual(layers.map((line) => `${line} failed`));
    expect([guarded!.status, ...traceOf(guarded)]).toEqual([403, 'GET /items/:id/secret (server)']);
    expect(app.stdout).toContain(`trace_id=${found!.traceId}`);
    expect(app.collector.logs.filter(({ traceId }) => traceId === found!.traceId)).toMatchObject([
      {
        severityText: 'INFO',
        attributes: { context: 'Items', 'message.id': '1', 'message.password': '[REDACTED]' },
      },
    ]);
    expect(app.warnings).toEqual([]);
  },
);
