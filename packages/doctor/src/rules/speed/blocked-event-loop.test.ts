import { describe, expect, test } from 'vitest';
import { call, EPOCH, findingsIn, request, trace, work } from '../../../test/traces.js';
import { diagnose } from '../../index.js';

const STACK =
  '    at scryptSync (node:internal/crypto/scrypt:70:30)\n    at derive (file:///app/passwords.js:8:10)';
const fields = (ms: unknown, stack = STACK) => ({
  'nodejs.eventloop.stall.duration_ms': ms as number,
  'code.stacktrace': stack,
});
const stall = (atMs: number, ms: unknown = 200) => ({
  events: [{ name: 'event loop stall', timeMs: EPOCH + atMs, attributes: fields(ms) }],
});
const guilty = (atMs: number) =>
  trace(request(205, [], { ...stall(atMs + 2), attributes: { 'http.route': '/sign-in' } }), atMs);
const line = (endMs: number, more = {}) => ({
  ...{ timeMs: EPOCH + endMs, service: 'shop', severityNumber: 13, severityText: 'WARN' },
  ...{ body: 'The event loop stalled', attributes: fields(200), ...more },
});
const blocked = (...args: Parameters<typeof diagnose>) =>
  diagnose(...args).filter(({ rule }) => rule === 'blocked-event-loop');

describe('blocked-event-loop', () => {
  test('names the function, and counts the requests that waited in this process', () => {
    const called = (from: number, start: number, to: number) =>
      trace({
        ...request(to + 1, [
          call('GET /orders', from, to, {
            children: [request(to - 1, [], { service: 'shop', from: start })],
          }),
        ]),
        service: 'gateway',
        from,
      });
    const waited = [
      trace(request(220), 990),
      called(1100, 1260, 1265),
      trace(request(2), 1206),
      trace(request(2), 1212),
    ];
    const spared = [
      trace(request(5), 900),
      called(1204, 1205, 1210),
      trace(request(2), 1300),
      trace(request(220, [], { resource: { 'service.instance.id': 'another' } }), 990),
      trace(request(220, [], { service: 'another' }), 990),
    ];
    const spans = [...guilty(1000), ...guilty(5000), ...waited.flat(), ...spared.flat()];
    const logs = [line(1202, { traceId: spans[0]!.traceId })];
    expect(diagnose({ spans, logs })).toMatchObject([
      {
        rule: 'blocked-event-loop',
        severity: 'error',
        route: 'GET /sign-in',
        summary: '`derive` blocks the event loop 2 times, for up to 200 ms. 4 other requests waited.',
        location: { file: '/app/passwords.js', line: 8, function: 'derive' },
        evidence: { traces: 2, count: 4, timeMs: 200 },
      },
    ]);
  });

  test('is a warning when nobody waited, and leaves no untraced gap', () => {
    expect(findingsIn(request(900, [work('load', 0, 5)], stall(5, 890)))).toMatchObject([
      { severity: 'warning', summary: expect.stringMatching(/once, for 890 ms. No other request waited/) },
    ]);
  });

  test('reads a stall outside any span from its log line, if a request waited and it names code or did much work', () => {
    const spans = trace(request(220), 990);
    expect(blocked({ spans, logs: [line(1200)] })).toMatchObject([{ location: { function: 'derive' } }]);
    expect(blocked({ spans, logs: [line(3000)] })).toEqual([]);
    expect(blocked({ spans, logs: [line(1200, { attributes: fields(200, '') })] })).toEqual([]);
    const worked = { ...fields(300, ''), 'nodejs.eventloop.stall.cpu_ms': 290 };
    expect(blocked({ spans, logs: [line(1200, { attributes: worked })] })).toMatchObject([
      {
        severity: 'warning',
        summary: expect.stringMatching(/^Code that left no stack .* 1 other request waited/),
      },
    ]);
  });

  test.each([10, -1, 'soon', null, Infinity])('takes a length of %s for no stall', (length) => {
    expect(blocked({ spans: trace(request(205, [], stall(2, length))) })).toEqual([]);
  });
});
