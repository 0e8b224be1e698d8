import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { freePort } from '@spanlab/stack';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { describeTrace } from '../../../../packages/telemetry/test/support/outside-world.js';
import { frameworkContract } from '../../harness/framework-contract.js';
import { PRELOAD, type App, type Span, type Stack } from '../../harness/stack.js';

const PREFIX = '/api/v1';
const SIX = [1, 2, 3, 4, 5, 6];

const argsFor = (setup: string, file: string) => (setup === 'module' ? [file] : [...PRELOAD, file]);
const queriesIn = (spans: Span[]) =>
  spans.flatMap(({ attributes }) => /request_\d+/.exec(attributes['db.query.text']) ?? []);
const exceptionsIn = (spans: Span[]) =>
  spans.flatMap(({ events }) => events.flatMap(({ attributes }) => attributes['exception.message'] ?? []));
/** Which request opens a connection, or waits for one, is chance. */
const withoutConnects = (spans: Span[]) => spans.filter(({ name }) => !name.endsWith('.connect'));

/** The same apps and the same expectations for each major version. */
export function checkNest(major: number, stack: Stack): void {
  beforeAll(async () => {
    await build({
      entryPoints: ['http', 'messages', 'worker', 'graphql'].map((name) => join(stack.cwd, `${name}.ts`)),
      outdir: stack.cwd,
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: major >= 12 ? 'esm' : 'cjs',
      supported: { 'dynamic-import': major >= 12 },
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    });
  });
  checkHttp(major, stack);
  checkMessages(major, stack);
  checkGraphql(major, stack);
}

function checkHttp(major: number, stack: Stack) {
  const walled = (how: string) => ({
    path: '/walled/7',
    init: { headers: { 'x-wall': how } },
    route: `${PREFIX}/walled/:id`,
  });
  const json = { method: 'POST', headers: { 'content-type': 'application/json' } };

  for (const [ADAPTER, SETUP, FILTER] of [
    ['express', 'preload'],
    ['express', 'module', 'on'],
    ['fastify', 'pino'],
    ['fastify', 'module'],
  ] as const) {
    const isText = SETUP === 'preload';
    const title = `Nest ${major} on ${ADAPTER}, with the ${SETUP === 'pino' ? 'preload and nestjs-pino' : SETUP}`;
    const served = frameworkContract(title, stack, {
      args: argsFor(SETUP, 'http.js'),
      env: { ADAPTER, SETUP, FILTER, EVERY_PATH: major === 10 ? '*' : '{*all}', NO_COLOR: '1' },
      notation: (route) => PREFIX + route,
      send: (url, init) => fetch(url.replace(/:\d+(?=\/(?!api\/))/, `$&${PREFIX}`), init),
      cases: {
        ...(isText && { 'log lines': false }),
        'another version': { path: '/api/v2/items/7', status: 200, route: '/api/v2/items/:sku' },
        'an unknown version': { path: '/api/v3/items/7', status: 404 },
        'a thrown 503': {
          path: '/closed/7',
          status: 503,
          route: `${PREFIX}/closed/:id`,
          error: 'closed today',
        },
        'an Observable that fails': {
          path: '/stream/7',
          status: 500,
          route: `${PREFIX}/stream/:id`,
          error: 'no stream',
        },
        'a request-scoped constructor': {
          path: '/scoped/7',
          status: 500,
          route: `${PREFIX}/scoped/:id`,
          error: 'no tenant',
        },
        'a reply from wildcard middleware': { ...walled('reply'), status: 429 },
        'an error in wildcard middleware': { ...walled('throw'), status: 500, error: 'no wall' },
        'a body that is not JSON': {
          path: '/items/7',
          init: { ...json, body: '{' },
          status: 400,
          route: `${PREFIX}/items/:id`,
        },
      },
    });

    test(`${title}: a log line is exported once, in its trace`, async () => {
      const [app, [span]] = [await served.app(), await served.traceOf('a route')];
      expect(app.collector.logs.filter(({ body }) => body === 'reading item')).toMatchObject([
        { traceId: span!.traceId, attributes: { context: 'Shop' } },
      ]);
      if (isText)
        expect(app.stdout).toContain(
          `[Shop] reading item trace_id=${span!.traceId} span_id=${span!.spanId}\n`,
        );
    });
  }
}

function checkMessages(major: number, stack: Stack) {
  describe.each(['preload', 'module'])(
    `Nest ${major} microservices in a hybrid app, with the %s`,
    (SETUP) => {
      let app: App;
      beforeAll(async () => {
        const ports = { TCP_PORT: String(await freePort()), GRPC_PORT: String(await freePort()) };
        const env = {
          SETUP,
          ...ports,
          OTEL_BSP_SCHEDULE_DELAY: '20',
          JSON_LOGS: major > 10 ? 'on' : undefined,
        };
        app = await stack.start({ args: argsFor(SETUP, 'messages.js'), env });
        await app.url();
        return () => app.stop();
      });

      /** The libraries below the transports have spans too. Here a child of one of those counts as its parent's. */
      function ownSpans(traceId: string): Span[] {
        const spans = withoutConnects(app.collector.trace(traceId));
        const isOwn = (span: Span) =>
          /^(GET|SELECT)/.test(span.name) ||
          (span.attributes['messaging.operation.name'] && !/stock-|<default>|amq\./.test(span.name));
        const ownParent = ({ parentSpanId }: Span): string | undefined => {
          const parent = spans.find(({ spanId }) => spanId === parentSpanId);
          return parent && !isOwn(parent) ? ownParent(parent) : parentSpanId;
        };
        return spans.filter(isOwn).map((span) => ({
          ...span,
          parentSpanId: ownParent(span),
          kind: 'internal',
          name: span.name.replace(/^(GET|SELECT).*/, '$1'),
        }));
      }
      const expectTree = (traceId: string, tree: string[]) =>
        expect.poll(() => describeTrace(ownSpans(traceId))).toEqual(tree);
      const spanNamed = (traceId: string, name: string) =>
        app.collector.trace(traceId).find((span) => span.name === name);

      describe.each(['tcp', 'redis', 'rabbitmq'])('over %s', (via) => {
        test("concurrent messages, and what follows their replies, stay in their senders' traces", async () => {
          const calls = await Promise.all(SIX.map((n) => app.call(`/${via}/count/${n}`)));
          for (const [at, { traceId, text }] of calls.entries()) {
            expect(text).toBe(`["${at + 1}"]`);
            await expectTree(traceId, [
              'GET',
              '  SELECT',
              '  send {"cmd":"count"}',
              '    process {"cmd":"count"}',
              '      SELECT',
            ]);
            expect(queriesIn(app.collector.trace(traceId))).toEqual(Array(2).fill(`request_${at + 1}`));
          }
          const { traceId } = calls[0]!;
          expect(spanNamed(traceId, 'send {"cmd":"count"}')).toMatchObject({
            kind: 'client',
            attributes: { 'messaging.system': via },
          });
          if (major > 10 || SETUP === 'module') {
            const { spanId } = spanNamed(traceId, 'process {"cmd":"count"}')!;
            expect(
              app.lines.filter((line) => line.trace_id === traceId && line.context === 'Stock'),
            ).toMatchObject([{ span_id: spanId }]);
          }
        });

        test('a handler gets the data that was sent, and no more', async () => {
          const [{ data, metadata }] = JSON.parse((await app.call(`/${via}/send/echo`)).text);
          expect(data).toEqual({ sku: 7 });
          // There, metadata is the message's headers, which amqplib's instrumentation adds to.
          if (via !== 'rabbitmq') expect(metadata).toBeUndefined();
        });

        test("an Observable's span covers all of its values", async () => {
          const { traceId, text } = await app.call(`/${via}/send/stream`);
          expect(text).toBe('[1,2]');
          await expectTree(traceId, [
            'GET',
            '  send stream',
            '    process stream',
            '      SELECT',
            '      SELECT',
          ]);
        });

        test.each([
          ['broken', 'no stock', 'Internal server error'],
          ['broken-stream', 'no updates', 'no updates'],
          ['guarded', 'Forbidden resource', 'Forbidden resource'],
        ])('the handler of %s fails with its own exception', async (pattern, thrown, replied) => {
          const { traceId, text } = await app.call(`/${via}/send/${pattern}`);
          expect(JSON.parse(text)).toEqual({ message: replied });
          await expectTree(traceId, ['GET', `  send ${pattern} failed`, `    process ${pattern} failed`]);
          expect(exceptionsIn([spanNamed(traceId, `process ${pattern}`)!])).toEqual([thrown]);
          expect(spanNamed(traceId, `send ${pattern}`)!.events).toEqual([]);
        });

        test('an event has one span over all of its handlers', async () => {
          const [sold, lost] = [await app.call(`/${via}/emit/sold`), await app.call(`/${via}/emit/lost`)];
          await expectTree(sold.traceId, [
            'GET',
            '  send sold',
            '    process sold',
            '      SELECT',
            '      SELECT',
          ]);
          await expectTree(lost.traceId, ['GET', '  send lost', '    process lost failed']);
          expect(exceptionsIn(app.collector.trace(lost.traceId))).toEqual(['no parcel']);
          expect(spanNamed(sold.traceId, 'send sold')!.kind).toBe('producer');
          if (via !== 'rabbitmq') expect(spanNamed(sold.traceId, 'process sold')!.kind).toBe('consumer');
        });
      });

      test("a serializer of the app's own sees the packet as Nest made it", async () => {
        const [{ data }] = JSON.parse((await app.call('/custom/send/echo')).text);
        expect(data).toEqual(['pattern', 'data', 'id']);
      });

      if (SETUP === 'preload')
        test("over gRPC, the call's own span gets the queries and the exception", async () => {
          const [good, bad] = [await app.call('/grpc/3'), await app.call('/grpc/0')];
          const servers = (traceId: string) =>
            app.collector
              .trace(traceId)
              .filter(({ kind, name }) => kind === 'server' && name.includes('Stock'));
          await expect.poll(() => servers(bad.traceId).map(({ failed }) => failed)).toEqual([true]);
          expect(exceptionsIn(servers(bad.traceId))).toEqual(['no stock']);
          const [server] = servers(good.traceId);
          expect(
            queriesIn(app.collector.spans.filter(({ parentSpanId }) => parentSpanId === server!.spanId)),
          ).toEqual(['request_3']);
        });

      test('only a library that was loaded too early gets a warning', () => {
        const isExpected = (line: string) =>
          SETUP === 'module' && /(amqplib|grpc-js|ioredis) was loaded before/.test(line);
        expect(app.warnings.filter((line) => !isExpected(line))).toEqual([]);
      });
    },
  );

  test(`a Nest ${major} microservice alone, called by a sender with no telemetry, starts a trace`, async () => {
    const port = await freePort();
    const app = await stack.start({ args: ['worker.js'], env: { TCP_PORT: String(port) } });
    await app.url();
    const packet = JSON.stringify({ pattern: 'count', data: 4, id: 'a' });
    const socket = connect(port, '127.0.0.1');
    socket.write(`${packet.length}#${packet}`);
    expect(String(await once(socket, 'data'))).toContain('"response":4');
    socket.destroy();
    await app.stop();
    expect(describeTrace(withoutConnects(app.collector.spans))).toEqual([
      'process count (server)',
      expect.stringMatching(/^ {2}SELECT/),
    ]);
    expect(app.warnings).toEqual([]);
  });
}

function checkGraphql(major: number, stack: Stack) {
  describe.each([
    ['express', 'preload'],
    ['fastify', major < 12 ? 'module' : 'preload'],
  ])(`Nest ${major} with Apollo on %s, with the %s`, (ADAPTER, SETUP) => {
    const OPERATIONS = {
      named: 'query Hats { items(n: 9, search: "ada") { id name } } # for ada',
      failing: 'mutation Buy { buy }',
      nested: '{ items(n: 9) { price } }',
      refused: 'query Peek { secret }',
      ...Object.fromEntries(SIX.map((n) => [n, `{ items(n: ${n}) { id } }`])),
    };
    const traces: Record<string, Span[]> = {};
    let app: App;

    beforeAll(async () => {
      app = await stack.start({ args: argsFor(SETUP, 'graphql.js'), env: { ADAPTER, SETUP } });
      const headers = { 'content-type': 'application/json' };
      const calls = await Promise.all(
        Object.values(OPERATIONS).map((query) =>
          app.call('/graphql', { method: 'POST', headers, body: JSON.stringify({ query }) }),
        ),
      );
      expect(calls.filter(({ status }) => status !== 200)).toEqual([]);
      await app.stop();
      for (const [at, name] of Object.keys(OPERATIONS).entries())
        traces[name] = withoutConnects(app.collector.trace(calls[at]!.traceId));
    });

    test('an operation has a span by its name, and only its root resolvers have their own', () => {
      expect(describeTrace(traces.named!)).toEqual([
        'POST /graphql (server)',
        '  query Hats',
        '    graphql.resolve items',
        expect.stringMatching(/^ {6}SELECT/),
      ]);
      expect(app.collector.span('query Hats').attributes).toEqual({
        'graphql.operation.type': 'query',
        'graphql.operation.name': 'Hats',
        'graphql.document': 'query Hats { items(n: ? search: ?) { id name } }',
      });
    });

    test("a resolver's exception is recorded once, though the response is a 200", () => {
      expect(describeTrace(traces.failing!)).toEqual([
        'POST /graphql (server)',
        '  mutation Buy failed',
        '    graphql.resolve buy failed',
      ]);
      expect(exceptionsIn(traces.failing!)).toEqual(['no stock']);
      expect(traces.nested!.filter(({ failed }) => failed).map(({ name }) => name)).toEqual(['query']);
      expect(exceptionsIn(traces.nested!)).toEqual(['no price']);
    });

    test('a refusal is no failure', () => {
      expect(describeTrace(traces.refused!)).toEqual([
        'POST /graphql (server)',
        '  query Peek',
        '    graphql.resolve secret',
      ]);
    });

    test('concurrent queries are each under their own operation, and the start makes no span or warning', () => {
      for (const n of SIX) expect(queriesIn(traces[n]!)).toEqual([`request_${n}`]);
      expect(withoutConnects(app.collector.spans)).toHaveLength(Object.values(traces).flat().length);
      expect(app.warnings).toEqual([]);
    });
  });

  if (major >= 12)
    test('with the module alone, ES modules keep the root resolvers, and a warning says what is missing', async () => {
      const app = await stack.start({ args: ['graphql.js'], env: { SETUP: 'module' } });
      const body = JSON.stringify({ query: 'mutation Buy { buy }' });
      const { traceId } = await app.call('/graphql', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      });
      await app.stop();
      expect(app.collector.trace(traceId)).toMatchObject([
        { name: 'graphql.resolve buy', failed: true, attributes: { 'graphql.operation.name': 'Buy' } },
        { name: 'POST /graphql', failed: false },
      ]);
      expect(app.warnings).toEqual([
        expect.stringContaining('graphql was imported before telemetry started'),
      ]);
    });
}
