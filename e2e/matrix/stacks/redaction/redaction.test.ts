import { expect, test } from 'vitest';
import { useStack } from '../../harness/stack.js';

const stack = useStack(import.meta.dirname);

async function run(file: string) {
  const app = await stack.start({ args: ['--import', '@spanlab/telemetry/register', file] });
  expect(await app.ended, app.stderr).toBe(0);
  // Also in Base64, in hex, and as the numbers that JSON gives for a buffer.
  const leaks = (app.stdout + app.collector.bytes).match(
    /.{0,100}(?:hush|YWRhOmh1c2g|68757368|104,117,115,104)/g,
  );
  expect([...new Set(leaks)]).toEqual([]);
  return app;
}

test("an HTTP client's errors and responses leak nothing when they are logged whole", async () => {
  const { collector, lines } = await run('clients.js');
  for (const client of ['axios', 'got', 'ky', 'node-fetch', 'superagent']) {
    const parents = collector.named(client).map(({ spanId }) => spanId);
    expect(
      collector.named('POST').filter(({ parentSpanId }) => parents.includes(parentSpanId!)),
    ).toHaveLength(2);
    expect(JSON.stringify(lines.find(({ msg }) => msg === client))).toContain('[REDACTED]');
  }
});

test("no value leaves in a query, a span's name or a database's error", async () => {
  const { collector, lines } = await run('databases.js');
  expect(collector.named('fails').filter(({ failed }) => !failed)).toEqual([]);
  expect(lines).toHaveLength(collector.named('fails').length);
  expect(collector.spans.map(({ attributes }) => attributes['db.query.text'])).toEqual(
    expect.arrayContaining(['SELECT   ?, ?, ?', 'SELECT?, ?, ?  \n, ?--?', 'sismember invited ?']),
  );
});
