import { beforeAll, describe, expect, test } from 'vitest';
import { outline, PRELOAD, useStack, type App } from '../../harness/stack.js';

const stack = useStack(import.meta.dirname);

async function run(file: string, env: Record<string, string> = {}) {
  const app = await stack.start({ args: [...PRELOAD, file], env });
  expect(await app.ended, app.stderr).toBe(0);
  return app;
}

const treeOf = ({ collector }: App, name: string) => outline(collector.trace(collector.span(name).traceId));

describe.each(['bullmq', 'bullmq-5'])('%s', (BULLMQ) => {
  const [SEND, PROCESS, QUERY] = ['  send mail', '    process mail', '      SELECT'];
  let app: App;
  beforeAll(async () => void (app = await run('jobs.js', { BULLMQ })));

  test("a job's handler and its queries join the trace that added it, and its data is unchanged", () => {
    expect(treeOf(app, 'one')).toEqual(['one', SEND, PROCESS, QUERY]);
    const { traceId } = app.collector.span('one');
    expect(app.lines[0]).toEqual({ name: 'send', data: { to: 'ada' }, traceId });
    const messages = app.collector.trace(traceId).filter((span) => span.attributes['messaging.system']);
    expect(messages.map((span) => [span.kind, span.attributes['messaging.message.id']]).sort()).toEqual([
      ['consumer', '1'],
      ['producer', '1'],
    ]);
  });

  test('so do the jobs of a bulk and of a flow', () => {
    expect(treeOf(app, 'bulk')).toEqual(['bulk', SEND, PROCESS, QUERY, PROCESS, QUERY]);
    expect(treeOf(app, 'flow')).toEqual(['flow', SEND, PROCESS, PROCESS]);
  });

  test('each failed attempt has its exception, and a postponed job has not failed', () => {
    const failed = app.collector.spans.filter((span) => span.failed);
    const { traceId } = app.collector.span('retry');
    const attempt = {
      name: 'process mail',
      traceId,
      events: [{ attributes: { 'exception.message': 'no such address' } }],
    };
    expect(failed).toMatchObject([attempt, attempt]);
    expect(treeOf(app, 'later').filter((name) => name === PROCESS)).toHaveLength(2);
    expect(app.collector.points('messaging.process.duration', { 'error.type': 'RangeError' })).toMatchObject([
      { count: 2 },
    ]);
  });

  test('each run of a repeating job has a trace of its own', () => {
    const ticks = app.collector.spans.filter((span) => span.kind === 'consumer' && !span.parentSpanId);
    expect(new Set(ticks.map((span) => span.traceId)).size).toBe(2);
  });

  test('polling leaves no span and no measurement', () => {
    expect(treeOf(app, 'start worker')).toEqual(['start worker']);
    const roots = app.collector.spans.filter((span) => !span.parentSpanId && span.kind !== 'consumer');
    expect(roots.map((span) => span.name).sort()).toEqual([
      'bulk',
      'flow',
      'later',
      'one',
      'repeat',
      'retry',
      'start worker',
    ]);
    const commands = app.collector
      .points('db.client.operation.duration')
      .map((point) => point.attributes['db.operation.name']);
    expect(commands.filter((name) => /bzpop|xread/.test(name))).toEqual([]);
    expect(app.warnings).toEqual([]);
  });
});

describe('upstream instrumentations', () => {
  let app: App;
  beforeAll(async () => void (app = await run('main.js')));

  test('amqplib: a message is consumed in the trace that sent it', () => {
    expect(treeOf(app, 'amqplib')).toEqual([
      'amqplib',
      expect.stringMatching(/^ {2}\S/),
      expect.stringMatching(/^ {4}\S/),
      '      deliver',
    ]);
  });

  test("socket.io: an event's handler has a span", () => {
    expect(treeOf(app, 'price')).toEqual([expect.stringContaining('receive'), '  price']);
  });

  test('grpc-js under another package: both ends are in one trace', () => {
    expect(treeOf(app, 'grpc')).toEqual([
      'grpc',
      expect.stringMatching(/^ {2}\S*Quote/),
      expect.stringMatching(/^ {4}\S*Quote/),
      '      quote',
    ]);
  });

  test('the AWS SDK: a call has a span', () => {
    expect(treeOf(app, 'aws').slice(0, 2)).toEqual(['aws', '  SQS.ListQueues']);
  });

  test('openai, an ES module: a call has a span, and its tokens are counted', () => {
    expect(treeOf(app, 'openai').slice(0, 2)).toEqual(['openai', '  chat small']);
    expect(app.collector.points('gen_ai.client.token.usage').map((point) => point.value)).toEqual([3, 5]);
  });

  test('winston: a line has its trace id', () => {
    expect(app.lines).toMatchObject([{ message: 'paid', trace_id: app.collector.span('winston').traceId }]);
  });

  test('only the library that nothing traces is named', () => {
    expect(app.warnings).toEqual([
      expect.stringContaining('nats 2.29.3 gets no spans: no instrumentation covers it'),
    ]);
  });
});
