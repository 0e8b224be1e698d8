import { gzipSync, zstdCompressSync } from 'node:zlib';
import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { asJaeger, asProtobuf, asZipkin, framed } from '../../test/formats.js';
import { call, exception, loop, query, request, trace, work } from '../../test/traces.js';
import { compare, diagnose, InputError, readTelemetry, toOtlpJson, type Span } from '../index.js';
import { formatFindings } from '../report/findings.js';
import { PLAIN } from '../report/layout.js';
import { unzip } from './zip.js';

const first = trace(loop(6, (_, from, to) => query('SELECT * FROM bücher WHERE id = $1', from, to), 2.125));
const second = trace(
  request(9, [
    work('zahlen €', 1, 5, [], exception('RangeError')),
    call('GET /a', 5, 9, { children: [request(8, [], { from: 6, service: 'stock', status: 'error' })] }),
  ]),
);
const spans = [...first, ...second];

const json = (value: unknown, replace?: (key: string, value: any) => unknown) =>
  JSON.stringify(value, replace);
const otlp = json(toOtlpJson(spans));
const indented = JSON.stringify(toOtlpJson(spans), null, 2);
const halves = [first, second].map(toOtlpJson);
const respelt = (keys: RegExp, spell: (value: any) => unknown, document: object = toOtlpJson(spans)) =>
  json(document, (key, value) => (keys.test(key) && value !== undefined ? spell(value) : value));
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

const FORMS: Record<string, string | Buffer> = {
  'OTLP JSON': otlp,
  'JSON Lines': `${json(halves[0])}\n{}\n\n${json(halves[1])}\n`,
  'JSON Lines with CRLF and a mark on each': halves.map((half) => `\uFEFF${json(half)}\r\n`).join(''),
  'indented documents one after another': halves.map((half) => JSON.stringify(half, null, 1)).join('\n'),
  'documents with nothing between': halves.map((half) => json(half)).join(''),
  'a list of documents': json(halves),
  "Jaeger's API v3": `{"result":${otlp}}`,
  "Tempo's batches": otlp.replace('resourceSpans', 'batches'),
  protobuf: asProtobuf(spans),
  "the collector's protobuf records": Buffer.concat([first, second].map(asProtobuf).map(framed)),
  "the collector's zstd records": Buffer.concat(halves.map((half) => framed(zstdCompressSync(json(half))))),
  'zstd in several frames': Buffer.concat(halves.map((half) => zstdCompressSync(`${json(half)}\n`))),
  'Jaeger JSON': json(asJaeger(spans)),
  'Jaeger JSON with times as strings': respelt(/^(startTime|duration)$/, String, asJaeger(spans)),
  'Zipkin JSON': json(asZipkin(spans)),
  "Zipkin's search result": json([first, second].map(asZipkin)),
  "the inspector's evidence": json({ spans, logs: [] }),
  gzip: gzipSync(otlp),
  'a zip of several files': Buffer.from(
    zipSync({
      'traces/1.json': Buffer.from(json(halves[0])),
      'traces/2.pb.gz': gzipSync(asProtobuf(second)),
      'README.md': Buffer.from('# Traces'),
      '__MACOSX/traces/._1.json': Buffer.from('0005', 'hex'),
    }),
  ),
  'log lines that speak of spans': [
    '{"level":"info","msg":"Traces","spans":2,"batches":1}',
    json(halves[0]),
    '[INFO] served {"traceID":"1","spanID":"2"}',
    json(halves[1]),
  ].join('\n'),
  'log lines in between': `Starting\n${json(halves[0])}\n{"level":30,"traceId":"1","id":2}\n[info] up\n${json(halves[1])}\n`,
  "docker compose's logs": halves
    .map((half) => `\u001b[36motel-1  | \u001b[0m2026-01-01T00:00:00.1Z ${json(half)}\ndb-1    | ready\n`)
    .join(''),
  'indented JSON between the lines of another service': indented
    .split('\n')
    .map((line) => `app-1  | ${line}\ndb-1   |   ready {\n`)
    .join(''),
  "kubectl's logs": halves.map((half) => `[pod/otel-0/collector] ${json(half)}\n`).join(''),
  "a container's log file, with long lines in parts": `2026-01-01T00:00:00Z stdout P ${otlp.slice(0, 99)}\n2026-01-01T00:00:00Z stdout F ${otlp.slice(99)}\n`,
  "Docker's own log file": [otlp.slice(0, 99), `${otlp.slice(99)}\n`]
    .map((log) => json({ log, stream: 'stdout' }))
    .join('\n'),
  'gzipped protobuf': gzipSync(asProtobuf(spans)),
  'a byte-order mark': `\uFEFF${otlp}`,
  'a leading line break': `\n${otlp}`,
  CRLF: indented.replaceAll('\n', '\r\n'),
  'UTF-16 from PowerShell': utf16(`\uFEFF${indented}\r\n`),
  'UTF-16 without a mark': utf16(otlp),
  'big-endian UTF-16': utf16(`\uFEFF${otlp}`).swap16(),
  'big-endian UTF-16 without a mark': utf16(indented).swap16(),
  'ids in upper case': respelt(/Id$/, (id) => id.toUpperCase()),
  'ids in base64': respelt(/Id$/, (id) => Buffer.from(id, 'hex').toString('base64')),
  'times as numbers': respelt(/UnixNano$/, Number),
  'enums by name': json(toOtlpJson(spans), (key, value) =>
    key === 'kind'
      ? `SPAN_KIND_${['', 'INTERNAL', 'SERVER', 'CLIENT'][value]}`
      : key === 'code'
        ? `STATUS_CODE_${['UNSET', 'OK', 'ERROR'][value]}`
        : value,
  ),
};

const essence = (all: readonly Span[]) =>
  all
    .map(({ traceId, spanId, parentSpanId, name, kind, service, startMs, durationMs, status, events }) => ({
      traceId,
      spanId,
      parentSpanId,
      name,
      kind,
      service,
      startMs,
      durationMs,
      status,
      events,
    }))
    .sort((a, b) => a.spanId.localeCompare(b.spanId));

test.for(Object.keys(FORMS))('%s gives the same spans and findings', (form) => {
  const telemetry = readTelemetry(FORMS[form]!);
  expect(essence(telemetry.spans)).toEqual(essence(spans));
  expect(diagnose(telemetry)).toEqual(diagnose({ spans }));
  expect(diagnose(telemetry)).toHaveLength(2);
});

const padded = (text: string) => text + ' '.repeat(2 ** 20);

test.for(Object.keys(FORMS).filter((form) => typeof FORMS[form] === 'string'))(
  '%s is read the same as a large file',
  (form) => {
    const text = FORMS[form] as string;
    expect(readTelemetry(padded(text))).toEqual(readTelemetry(text));
  },
);

test('a fault in a large file is named with its place', () => {
  const wrongId = otlp.replace(/"spanId":"\w+"/, '"spanId":"no id"');
  expect(() => readTelemetry(padded(wrongId))).toThrow(/scopeSpans\[0\]: spans\[0\]: spanId should be/);
  expect(() => readTelemetry(padded(otlp.slice(0, -2)))).toThrow('the JSON is cut off at line 1');
});

test("reads the logs and metrics among a collector's lines", () => {
  const attributes = [{ key: 'url', value: { stringValue: '/a' } }];
  const lines = [
    {
      resourceLogs: [
        { scopeLogs: [{ logRecords: [{ severityNumber: 17, body: { stringValue: 'boom' } }] }] },
      ],
    },
    {
      resourceMetrics: [
        {
          scopeMetrics: [{ metrics: [{ name: 'hits', sum: { dataPoints: [{ asInt: '3', attributes }] } }] }],
        },
      ],
    },
  ];
  expect(readTelemetry(lines.map((line) => json(line)).join('\n'))).toMatchObject({
    logs: [{ severityNumber: 17, body: 'boom' }],
    metrics: [{ name: 'hits', value: 3, attributes: { url: '/a' } }],
  });
});

test("a Zipkin server that shares its caller's id becomes its child", () => {
  const span = (service: string, kind: string, id: string, parentId?: string) => ({
    traceId: 'a',
    id,
    parentId,
    kind,
    timestamp: 1,
    localEndpoint: { serviceName: service },
  });
  const [client, server, inner] = readTelemetry(
    json([span('web', 'CLIENT', '1'), span('api', 'SERVER', '1'), span('api', 'CLIENT', '2', '1')]),
  ).spans;
  expect(server?.parentSpanId).toBe(client?.spanId);
  expect(server?.spanId).not.toBe(client?.spanId);
  expect(inner?.parentSpanId).toBe(server?.spanId);
});

test.for([
  ['an empty file', ' \n', 'the input is empty'],
  ['JSON cut in a string', otlp.slice(0, 305), 'cut off at line 1, column 306'],
  [
    'indented JSON cut between values',
    indented.split('\n').slice(0, 9).join('\n') + '\n',
    'cut off at line 9',
  ],
  ['a last line cut short', `${otlp}\n${otlp}\n${otlp.slice(0, 99)}`, 'cut off at line 3, column 100'],
  [
    'a stray word',
    indented.replace('"resource": {', '"resource": oops {'),
    'invalid JSON at line 4, column 19',
  ],
  ['log lines alone', '{"level":30}\n{"level":40}\n', 'this JSON holds no traces: its keys are `level`'],
  ['a damaged line before others', `${otlp}\n${otlp.slice(0, 99)}\n${otlp}\n`, 'invalid JSON at line 3'],
  ['a damaged line in a log', `web  | ${otlp.slice(0, 99)}\nweb  | ${otlp}\n`, 'cut off or damaged'],
  [
    "Grafana's data frames",
    '[{"schema":{"fields":[{"name":"traceID"}]},"data":{"values":[]}}]',
    'Download traces',
  ],
  ["Grafana's panel data", '{"series":[{"fields":[{"name":"traceID"}]}]}', 'Download traces'],
  [
    'a cut zip',
    Buffer.from(zipSync({ 'a.json': Buffer.from(otlp) })).subarray(0, 200),
    'the zip archive is cut off',
  ],
  [
    'a zip of other files',
    Buffer.from(zipSync({ 'a.txt': Buffer.from('Notes') })),
    'no file in this archive',
  ],
  [
    'a bad id',
    otlp.replace(first[1]!.spanId, 'nope'),
    'resourceSpans[0]: scopeSpans[0]: spans[1]: spanId should be 8 bytes',
  ],
  [
    'a date for a time',
    respelt(/^startTime/, () => '2026-01-01'),
    'spans[0]: startTimeUnixNano should be a number of nanoseconds',
  ],
  [
    'a trailing comma',
    '{"resourceSpans": [{},\n]}',
    'line 2, column 1: a comma comes before the closing bracket',
  ],
  ['NaN', otlp.replace('"GET"', 'NaN'), 'JSON has no NaN'],
  ['a web page', '<!doctype html>', 'this is HTML or XML'],
  ['a picture', Buffer.from('89504e470d0a1a0a0000', 'hex'), 'binary data of an unknown kind'],
  ['a code page', Buffer.from(otlp, 'latin1'), 'not UTF-8 at line 1'],
  [
    "a console exporter's span with no id",
    '{"context":{"trace_id":"0x1"},"start_time":0}',
    'span_id is missing',
  ],
  [
    "Jaeger's error",
    '{"data":null,"errors":[{"code":404,"msg":"trace not found"}]}',
    'Jaeger answered with an error: trace not found',
  ],
  ['cut gzip', gzipSync(otlp).subarray(0, 200), 'the gzip data is cut off at byte 200'],
  ['cut zstd', zstdCompressSync(otlp).subarray(0, 200), 'the zstd data is cut off at byte 200'],
  ['cut protobuf', asProtobuf(spans).subarray(0, -7), 'the protobuf is cut off'],
  ['a cut record', framed(asProtobuf(spans)).subarray(0, 200), 'the record at byte 0 is cut off at byte 200'],
  [
    'values nested without end',
    json(asZipkin(first)).replace('"GET"', '['.repeat(1e5) + ']'.repeat(1e5)),
    'nested more than 32 deep',
  ],
] as [string, string | Buffer, string][])('names the cause and the place for %s', ([, content, message]) => {
  expect(() => readTelemetry(content)).toThrow(InputError);
  expect(() => readTelemetry(content)).toThrow(message);
});

test('stops unpacking at the size limit', () => {
  const member = gzipSync(Buffer.alloc(2 ** 24, ' '));
  expect(() => readTelemetry(Buffer.concat(Array(1000).fill(member)))).toThrow('limit of 1 GiB');

  const zip = Buffer.from(zipSync({ 'a.json': Buffer.from(otlp) }));
  expect(() => unzip(zip, otlp.length - 1)).toThrow('limit of 1 GiB');
});

describe('whatever the input, it is read and diagnosed or else refused with a message', () => {
  const runs = { seed: 20_261_221, numRuns: 500 };
  function survives(content: Uint8Array | string) {
    let telemetry;
    try {
      telemetry = readTelemetry(content);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return;
    }
    const findings = diagnose(telemetry, { complete: true, jobs: true });
    expect(formatFindings(findings, telemetry.spans, PLAIN)).not.toMatch(/\bNaN\b|Infinity/);
    compare(telemetry, telemetry);
  }

  test('any bytes', () => {
    const start = fc.constantFrom('', '0a', '1f8b', '7b', '5b', 'fffe', '000000020a', '28b52ffd');
    fc.assert(
      fc.property(start, fc.uint8Array({ maxLength: 200 }), (hex, rest) =>
        survives(Buffer.concat([Buffer.from(hex, 'hex'), rest])),
      ),
      runs,
    );
  });

  test('a good file with bytes changed or its end cut off', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.keys(FORMS)),
        edits,
        fc.option(fc.nat(), { freq: 2 }),
        (form, changes, cut) => {
          const bytes = Buffer.from(FORMS[form]!);
          for (const [at, value] of changes) bytes[at % bytes.length] = value;
          survives(cut === null ? bytes : bytes.subarray(0, cut % bytes.length));
        },
      ),
      runs,
    );
  });

  test('a good document with any value in any place', () => {
    const documents = [toOtlpJson(spans), asJaeger(spans), asZipkin(spans), { spans, logs: [] }];
    const odd = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom('__proto__', 'toString', { toString: 1 }, -1, 1e300, first[0]!.spanId),
    );
    fc.assert(
      fc.property(
        fc.constantFrom(...documents),
        fc.dictionary(fc.nat(500).map(String), odd, { maxKeys: 3 }),
        (document, swaps) => {
          let place = 0;
          survives(json(document, (_, value) => (++place in swaps ? swaps[place] : value)));
        },
      ),
      runs,
    );
  });

  test('spans with any parents, repeated ids and any times', () => {
    const id = fc.integer({ min: 1, max: 12 }).map((number) => String(number).padStart(16, '0'));
    const change = fc.record({
      spanId: id,
      parentSpanId: fc.option(id, { nil: undefined }),
      kind: fc.constantFrom('server', 'client', 'internal', 'consumer'),
      startMs: fc.nat(2000),
      durationMs: fc.nat(2000),
    });
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.constantFrom(...spans), change), { maxLength: 30 }), (pairs) => {
        const all = pairs.map(([span, changed]) => ({ ...span, ...changed, traceId: first[0]!.traceId }));
        expect(essence(readTelemetry(json(toOtlpJson(all))).spans).length).toBe(all.length);
        survives(json(toOtlpJson(all)));
      }),
      runs,
    );
  });
});
