import { randomBytes } from 'node:crypto';
import { beforeAll, describe, expect, test } from 'vitest';
import type { App, Span, Stack, StartOptions } from './stack.js';

/** One request, and what must be exported for it. */
export interface Case {
  path: string;
  init?: RequestInit;
  status: number;
  /** The template on the span and on the metric. Leave it out if there must be none. */
  route?: string;
  /** The message of the exception on a failed span. Leave it out if the span must not fail. */
  error?: string;
}

/** What the app of every framework serves. */
const COMMON = {
  /** Also logs `reading item` as JSON, through the framework's usual logger. */
  'a route': { path: '/items/7?full=1', status: 200, route: '/items/:id' },
  'a nested route': { path: '/orgs/acme/repos/web', status: 200, route: '/orgs/:org/repos/:repo' },
  /** Answered by a hook, a guard or the route's own middleware. */
  'an early reply': { path: '/orgs/acme/private/7', status: 401, route: '/orgs/:org/private/:id' },
  /** Throws `new RangeError('no stock')` after an await. */
  'an error that leaves a nested route': {
    path: '/orgs/acme/broken/7',
    status: 500,
    route: '/orgs/:org/broken/:id',
    error: 'no stock',
  },
  'an error that becomes a 4xx': { path: '/refused/7', status: 403, route: '/refused/:id' },
  /** Sends the headers and a chunk, and then fails with `new RangeError('too late')`. */
  'a failure after the headers': { path: '/late/7', status: 200, route: '/late/:id', error: 'too late' },
  'an unknown URL': { path: '/nothing/7', status: 404 },
  'an unknown URL under a prefix': { path: '/orgs/acme/nothing/7', status: 404 },
} satisfies Record<string, Case>;

/** For a framework that has no paths of the usual kind. */
export const ONLY_OWN_CASES = Object.fromEntries(Object.keys(COMMON).map((name) => [name, false as const]));

/** `GET /query/:n` runs `SELECT pg_sleep(0.01) AS request_<n>` on a pg pool of two. */
const QUERIES = 'concurrent queries';
const LOGS = 'log lines';

export interface Contract extends StartOptions {
  /** More cases, and replacements for common ones. `false` leaves out one that the framework cannot have. */
  cases?: Record<string, Case | false>;
  /** Turns a common route into the framework's own notation. */
  notation?: (route: string) => string;
  /** Where the query is, if not at `/query/:n`. */
  query?: { path(n: number): string; route?: string };
  /** Makes a request where `fetch` cannot. */
  send?: (url: string, init: RequestInit) => Promise<{ status: number; text(): Promise<string> }>;
  /** The warnings that the app must get. Default: none. */
  warnings?: RegExp[];
}

/**
 * Declares the tests that every framework passes. One process serves them all, and has ended when they run.
 * The result gives that process and the spans of a case, for more tests.
 */
export function frameworkContract(title: string, stack: Stack, contract: Contract = {}) {
  const { notation = (route) => route, send = fetch, warnings = [] } = contract;
  const { query = { path: (n: number) => `/query/${n}`, route: notation('/query/:n') } } = contract;
  const common = Object.entries<Case>(COMMON).map(([name, { route, ...rest }]) => [
    name,
    { ...rest, route: route && notation(route) },
  ]);
  const all: Record<string, Case | false> = { ...Object.fromEntries(common), ...contract.cases };
  const cases = Object.entries(all).filter((entry): entry is [string, Case] => entry[1] !== false);
  const queries = all[QUERIES] === false ? [] : [1, 2, 3, 4, 5, 6];
  const answers = new Map<string | number, { traceId: string; status: number | undefined }>();
  let app: App;

  async function call(name: string | number, path: string, init: RequestInit = {}) {
    const traceId = randomBytes(16).toString('hex');
    const headers = { traceparent: `00-${traceId}-00f067aa0ba902b7-01`, ...init.headers };
    const url = (await app.url()) + path;
    // A server that fails after its headers may drop the connection before they are read.
    const response = await send(url, { redirect: 'manual', ...init, headers }).catch(() => undefined);
    await response?.text().catch(() => undefined);
    answers.set(name, { traceId, status: response?.status });
  }

  const traceOf = (name: string | number): Span[] => app.collector.trace(answers.get(name)!.traceId);

  function serverSpanOf(name: string | number): Span {
    const spans = traceOf(name).filter(({ kind }) => kind === 'server');
    expect(spans).toHaveLength(1);
    return spans[0]!;
  }

  let served: Promise<void> | undefined;
  async function serve() {
    app = await stack.start(contract);
    for (const [name, { path, init }] of cases) await call(name, path, init);
    await Promise.all(queries.map((n) => call(n, query.path(n))));
    await app.stop();
  }

  describe(title, () => {
    beforeAll(() => (served ??= serve()));

    test.each(cases)('%s', (name, { init, status, route, error }) => {
      const method = init?.method ?? 'GET';
      const span = serverSpanOf(name);
      const cutOff = error !== undefined && status < 500;
      expect(answers.get(name)!.status ?? (cutOff ? status : 'no answer')).toBe(status);
      expect({ name: span.name, route: span.attributes['http.route'], failed: span.failed }).toEqual({
        name: route ? `${method} ${route}` : method,
        route,
        failed: error !== undefined,
      });
      // The stack is on the innermost span that the error passed, and only there.
      const events = traceOf(name).flatMap(({ events }) => events.filter(({ name }) => name === 'exception'));
      if (error === undefined) expect(span.events.filter(({ name }) => name === 'exception')).toEqual([]);
      else expect(events.map(({ attributes }) => attributes['exception.message'])).toEqual([error]);
      const points = app.collector.points('http.server.request.duration', {
        'http.request.method': method,
        'http.response.status_code': status,
        'http.route': route,
        'error.type': span.attributes['error.type'],
      });
      expect(points).not.toEqual([]);
    });

    test('the metric has no other routes', () => {
      const expected = [...cases.map(([, { route }]) => route), query.route];
      const routes = app.collector
        .points('http.server.request.duration')
        .map((p) => p.attributes['http.route']);
      expect(routes.filter((route) => route !== undefined && !expected.includes(route))).toEqual([]);
    });

    if (all[LOGS] !== false)
      test('log lines carry the trace id', () => {
        const lines = app.lines.filter((line) => (line.msg ?? line.message) === 'reading item');
        expect(lines.map((line) => line.trace_id)).toContain(answers.get('a route')!.traceId);
      });

    if (queries.length > 0)
      test('concurrent queries are each under their own request', () => {
        for (const n of queries) {
          const texts = traceOf(n).flatMap(({ attributes }) => attributes['db.query.text'] ?? []);
          expect(texts).toEqual([expect.stringMatching(new RegExp(`AS request_${n}$`))]);
          expect(serverSpanOf(n).attributes['http.route']).toBe(query.route);
        }
      });

    test('there is no unexpected warning', () => {
      expect(app.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
      expect(app.stderr).not.toMatch(/(?:Deprecation|MaxListenersExceeded)Warning/);
    });
  });

  return {
    async app(): Promise<App> {
      await (served ??= serve());
      return app;
    },
    async traceOf(name: string): Promise<Span[]> {
      await (served ??= serve());
      return traceOf(name);
    },
  };
}
