import { inspect } from 'node:util';
import { context, createTraceState, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import {
  ConsoleSpanExporter,
  type ReadableSpan,
  SimpleSpanProcessor,
  TracerProvider,
} from '@opentelemetry/sdk-trace';
import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { readTelemetry } from '../../index.js';
import { parseInspected } from './inspected.js';

test.for([false, true])(
  "Node's console exporter, with colours %s, gives the spans that OTLP does",
  async (colors) => {
    let printed = 'listening on 3000 {\n';
    const dir = vi.spyOn(console, 'dir').mockImplementation((value, options) => {
      printed += `${inspect(value, { ...options, colors })}\n{ user: 'ada' }\n.`;
    });
    const ended: ReadableSpan[] = [];
    const exporter = new ConsoleSpanExporter();
    const processor = new SimpleSpanProcessor({ exporter });
    const keep = {
      onStart() {},
      onEnd: (span: ReadableSpan) => void ended.push(span),
      async forceFlush() {},
      async shutdown() {},
    };
    const provider = new TracerProvider({ spanProcessors: [processor, keep] });
    const tracer = provider.getTracer('shop');

    const ids = { traceId: '1'.repeat(32), spanId: '2'.repeat(16), traceFlags: 1 };
    const caller = trace.setSpanContext(context.active(), {
      ...ids,
      isRemote: true,
      traceState: createTraceState('a=b'),
    });
    const root = tracer.startSpan('GET /books', { kind: SpanKind.SERVER, links: [{ context: ids }] }, caller);
    const attributes = {
      'db.query.text': `SELECT "a", 'b', \`c\`\n${'FROM bücher '.repeat(9)}\\`,
      sizes: [1, 2.5],
      ok: true,
    };
    const child = tracer.startSpan(
      'SELECT',
      { kind: SpanKind.CLIENT, attributes },
      trace.setSpan(caller, root),
    );
    child.recordException(new RangeError('too far'));
    child.setStatus({ code: SpanStatusCode.ERROR, message: 'too far' }).end();
    root.end();
    await provider.shutdown();
    dir.mockRestore();

    const near = (ms: number) => expect.closeTo(ms, 2);
    const expected = readTelemetry(ProtobufTraceSerializer.serializeRequest(ended)!).spans.map((span) => ({
      ...span,
      startMs: near(span.startMs),
      durationMs: near(span.durationMs),
      events: span.events.map((event) => ({ ...event, timeMs: near(event.timeMs) })),
    }));
    expect(readTelemetry(printed).spans).toEqual(expected);
    expect(readTelemetry(printed.replaceAll('\n', '  \r\n')).spans).toEqual(expected);
  },
);

test('reads back what `inspect` prints of any plain data', () => {
  const scalar = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 120 }),
    fc.string(),
    fc.integer(),
    fc.boolean(),
  );
  const data = fc.dictionary(
    fc.string().filter((key) => key !== '__proto__'),
    fc.oneof(scalar, fc.array(scalar)),
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(data, (value) => void expect(parseInspected(inspect(value))).toEqual(value)),
    { seed: 3, numRuns: 500 },
  );
});

const DEBUG = `2026-01-01T00:00:01.000Z\tinfo\tTraces\t{"resource spans": 1, "spans": 2}
2026-01-01T00:00:01.000Z\tinfo\tResourceSpans #0
Resource SchemaURL: 
Resource attributes:
     -> service.name: Str(shop)
ScopeSpans #0
InstrumentationScope pg 1.0
Span #0
    Trace ID       : ${'a'.repeat(32)}
    Parent ID      : ${'b'.repeat(16)}
    ID             : ${'c'.repeat(16)}
    Name           : SELECT: books
    Kind           : Client
    Start time     : 2026-01-01 00:00:00.0015 +0000 UTC
    End time       : 2026-01-01 00:00:01 +0000 UTC
    Status code    : Error
    Status message : too far
Attributes:
     -> db.query.text: Str(SELECT count(*)
    FROM books)
     -> rows: Int(3)
     -> tags: Slice(["a"])
Events:
SpanEvent #0
     -> Name: exception
     -> Timestamp: 2026-01-01 00:00:00.5 +0000 UTC
     -> Attributes::
          -> exception.type: Str(RangeError)
Links:
SpanLink #0
     -> Trace ID: ${'d'.repeat(32)}
     -> ID: ${'e'.repeat(16)}
\t{"kind": "exporter", "name": "debug"}
2026-01-01T00:00:02.000Z\tinfo\tResourceLog #0
Resource attributes:
     -> service.name: Str(other)
`;

test.for(['', 'otel-collector-1  | '])("the collector's debug exporter, behind %j", (prefix) => {
  const atMs = Date.parse('2026-01-01');
  expect(readTelemetry(DEBUG.replace(/^(?=.|\n)/gm, prefix)).spans).toMatchObject([
    {
      parentSpanId: 'b'.repeat(16),
      name: 'SELECT: books',
      kind: 'client',
      service: 'shop',
      scope: 'pg',
      startMs: atMs + 1.5,
      durationMs: 998.5,
      status: 'error',
      attributes: { 'db.query.text': 'SELECT count(*)\n    FROM books', rows: 3, tags: ['a'] },
      events: [{ name: 'exception', timeMs: atMs + 500, attributes: { 'exception.type': 'RangeError' } }],
      links: [{ traceId: 'd'.repeat(32), spanId: 'e'.repeat(16) }],
    },
  ]);
});

test('logs and metrics in protobuf are told from traces', () => {
  const logs = Buffer.from('0a20121e121c0900002a36fe9c971710091a04494e464f2a090a0773746172746564', 'hex');
  expect(readTelemetry(logs)).toMatchObject({ spans: [], logs: [{ body: 'started' }] });
  const name = Buffer.from('http.server.active_requests').toString('hex');
  const metrics = Buffer.from(
    `0a3a123812360a1b${name}1a01312a140a121900002a36fe9c9717310100000000000000`,
    'hex',
  );
  expect(readTelemetry(metrics)).toMatchObject({ spans: [], metrics: [{ value: 1 }] });
});
