import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { frameworkContract } from '../../harness/framework-contract.js';
import { PRELOAD, type Stack } from '../../harness/stack.js';

const START = ['node_modules/next/dist/bin/next', 'start', '--hostname', '127.0.0.1', '--port', '0'];
const NOT_FOUND = { status: 404, route: '/_not-found' };
const NOTE = '/api/notes/[id]';

/** One build with both routers, started once from `instrumentation.js` and once under the preload. */
export function checkNext(major: number, stack: Stack): void {
  beforeAll(async () => {
    // Next would ask for TypeScript on seeing this file, and Next 15 knows the proxy as middleware.js.
    for (const name of ['checks.ts', ...(major < 16 ? ['proxy.js'] : [])]) rmSync(join(stack.cwd, name));
    await stack.run('next', 'build');
  }, 900_000);

  const next: Stack = {
    ...stack,
    async start(options) {
      const app = await stack.start(options);
      const [, url] = await app.printed(/Local: +(http:\S+)\s/);
      app.url = async () => url!;
      // Next listens before it has run instrumentation.js, and holds requests until it has.
      await app.call('/health');
      return app;
    },
  };

  for (const SETUP of ['instrumentation', 'preload']) {
    const title = `Next ${major}, by ${SETUP}`;
    const served = frameworkContract(title, next, {
      args: SETUP === 'preload' ? [...PRELOAD, ...START] : START,
      // Nothing leaves before the signal, so every test here is also one of the flush.
      env: { SETUP, OTEL_BSP_SCHEDULE_DELAY: '600000', OTEL_METRIC_EXPORT_INTERVAL: '600000' },
      notation: (route) => route.replaceAll(/:(\w+)/g, '[$1]'),
      warnings: [/postgres is not traced in App Router code.*serverExternalPackages/],
      cases: {
        'an unknown URL': { path: '/nothing/7', ...NOT_FOUND },
        'an unknown URL under a prefix': { path: '/orgs/acme/nothing/7', ...NOT_FOUND },
        'an error that becomes a 4xx': { path: '/crash/gone', status: 404, route: '/crash/[id]' },
        'a redirect': { path: '/crash/moved', status: 307, route: '/crash/[id]' },
        'an error in a page': { path: '/crash/7', status: 500, route: '/crash/[id]', error: 'no page' },
        'an error in the proxy': {
          path: '/items/7?break',
          status: 500,
          route: '/items/[id]',
          error: 'no gate',
        },
        'a static page that the proxy refuses': { path: '/about?refuse', status: 401, route: '/about' },
        'an unknown URL that the proxy refuses': { path: '/nothing/7?refuse', status: 401 },
        'a static page': { path: '/about', status: 200, route: '/about' },
        getServerSideProps: { path: '/posts/7', status: 200, route: '/posts/[id]' },
        'an error in getServerSideProps': {
          path: '/posts/broken',
          status: 500,
          route: '/posts/[id]',
          error: 'no post',
        },
        'pages/api': { path: '/api/notes/7', status: 200, route: NOTE },
        'an error in pages/api': { path: '/api/notes/broken', status: 500, route: NOTE, error: 'no note' },
        'a body that pages/api refuses': {
          path: '/api/notes/7',
          init: { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{' },
          status: 400,
          route: NOTE,
        },
        'a failure after the headers': {
          path: '/api/late/7',
          status: 200,
          route: '/api/late/[id]',
          error: 'too late',
        },
      },
    });

    test.each([
      ['pages/api', 'reading note'],
      ['getServerSideProps', 'reading post'],
    ])(`${title}: %s has its query and its log line`, async (name, message) => {
      const [app, spans] = [await served.app(), await served.traceOf(name)];
      expect(spans.flatMap(({ attributes }) => attributes['db.query.text'] ?? [])).toEqual([
        expect.stringMatching(/request_7$/),
      ]);
      expect(app.lines.filter(({ msg }) => msg === message)).toMatchObject([{ trace_id: spans[0]!.traceId }]);
    });

    test(`${title}: every span is in its request's trace, and the exit code is Next's`, async () => {
      const app = await served.app();
      const ids = new Set(['00f067aa0ba902b7', ...app.collector.spans.map(({ spanId }) => spanId)]);
      expect(
        app.collector.spans.filter(({ parentSpanId }) => !ids.has(parentSpanId!)).map(({ name }) => name),
      ).toEqual([]);
      expect(await app.ended).toBe(major < 16 ? 0 : 143);
    });
  }
}
