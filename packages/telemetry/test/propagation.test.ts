import { describe, expect, test } from 'vitest';
import { App } from './support/app.js';

const RELAY = `import { createServer } from 'node:http';
  const server = createServer(async (request, response) => {
    if (request.url === '/echo') return response.end(JSON.stringify(request.headers));
    response.end(await (await fetch('http://127.0.0.1:' + server.address().port + '/echo')).text());
  }).listen(0, '127.0.0.1', () => console.log('port ' + server.address().port));`;
const TRACE = '12345678901234567890123456789012';
const parent = (flags: string) => `00-${TRACE}-1234567890123456-${flags}`;

/** Returns what asks a server which headers it passes on. */
function relay(propagators?: string) {
  let started: Promise<App> | undefined;
  return async (headers: Record<string, string> = {}) => {
    const app = await (started ??= App.start({ code: RELAY, env: { OTEL_PROPAGATORS: propagators } }));
    const response = await fetch(await app.url(), { headers });
    return { app, sent: (await response.json()) as Record<string, string> };
  };
}

describe('W3C trace context, level 2', () => {
  const passOn = relay();

  test.each([
    ['02', '02'],
    ['03', '03'],
    ['ff', '03'],
    ['fc', '00'],
  ])('the flags %s go on as %s', async (given, sent) => {
    expect((await passOn({ traceparent: parent(given) })).sent.traceparent).toMatch(
      new RegExp(`^00-${TRACE}-\\w{16}-${sent}$`),
    );
  });

  const members = (count: number, value = '1') =>
    Array.from({ length: count }, (_, n) => `k${n}=${value}`).join();
  test.each([
    ['a@=1 ,\t, 9@b@c= 2', 'a@=1,9@b@c= 2'],
    ['a=1,a=2', 'a=1'],
    [`${'k'.repeat(256)}=1`, `${'k'.repeat(256)}=1`],
    [members(32), members(32)],
    [`${members(5, 'v'.repeat(250))},z=1`, `${members(4, 'v'.repeat(250))},z=1`],
    [members(33), undefined],
    [`a=1,${'k'.repeat(257)}=1`, undefined],
    ['a=1,bB=2', undefined],
    ['a=,b=2', undefined],
  ])('tracestate %#', async (tracestate, sent) => {
    expect((await passOn({ traceparent: parent('01'), tracestate })).sent.tracestate).toBe(sent);
  });
});

describe('uber-trace-id', () => {
  const passOn = relay('Jaeger');

  test('short, percent-encoded ids are continued, with their baggage', async () => {
    const { sent } = await passOn({ 'uber-trace-id': 'ABC%3A1f%3A0%3A1', 'uberctx-plan': 'pro%20max' });
    expect(sent).toMatchObject({
      'uber-trace-id': expect.stringMatching(/^0{29}abc:\w{16}:0:01$/),
      'uberctx-plan': 'pro%20max',
    });
    expect(sent.traceparent).toBeUndefined();
  });

  test("the caller's decision is followed, and a bad header starts a trace", async () => {
    expect((await passOn({ 'uber-trace-id': 'abc:1f:0:0' })).sent['uber-trace-id']).toMatch(
      /abc:\w{16}:0:00$/,
    );
    expect((await passOn({ 'uber-trace-id': '0:0:0:%' })).sent['uber-trace-id']).toMatch(
      /^(?!0{32})\w{32}:\w{16}:0:01$/,
    );
  });
});

test('an unknown propagator is named, and leaves the default', async () => {
  const { app, sent } = await relay('nonsense')({ traceparent: parent('01') });
  expect(sent.traceparent).toContain(TRACE);
  expect(app.warnings).toEqual([expect.stringContaining('OTEL_PROPAGATORS has "nonsense"')]);
});
