import { expect, test } from 'vitest';
import { App } from './support/app.js';
import { Collector } from './support/collector.js';

const LAST_WORDS = `import { logger, withSpan } from '@spanlab/telemetry';
  const speak = () => withSpan('last', () => logger.info('bye'));`;
/** Nothing leaves on schedule, so what arrives was sent by the exit. */
const NEVER = { OTEL_BSP_SCHEDULE_DELAY: '3600000', OTEL_BLRP_SCHEDULE_DELAY: '3600000' };

function expectLastWords({ collector }: App) {
  expect(collector.spans).toMatchObject([{ name: 'last', resource: { 'service.name': 'shop' } }]);
  expect(collector.logs).toMatchObject([{ body: 'bye', spanId: collector.spans[0]!.spanId }]);
}

test.each([
  ['ends by itself', 'process.exitCode = 3;', 3],
  ['calls process.exit', 'process.exit(4);', 4],
  ['crashes', 'throw new Error("crash");', 1],
])('a process that %s exports its last span and log, and keeps its exit code', async (_how, ending, code) => {
  const app = await App.start({ code: `${LAST_WORDS} speak(); ${ending}`, env: NEVER });
  expect(await app.ended).toBe(code);
  expectLastWords(app);
  expect(app.warnings).toEqual([]);
});

test.each([
  ['no handler', ''],
  [
    'a handler that acts only when it is alone',
    `process.on('SIGTERM', function alone() {
      if (process.listenerCount('SIGTERM') > 1) return;
      process.off('SIGTERM', alone);
      setImmediate(() => process.kill(process.pid, 'SIGTERM'));
    });`,
  ],
])('SIGTERM with %s flushes, then ends the process by that signal', async (_with, handler) => {
  const app = await App.start({
    code: `${LAST_WORDS} ${handler} speak(); process.stdin.resume();`,
    env: NEVER,
  });
  await app.printed(/bye/);
  expect(await app.stop()).toBe('SIGTERM');
  expectLastWords(app);
});

test('a process that is draining is left to finish', async () => {
  const app = await App.start({
    code: `${LAST_WORDS} import { flushTelemetry } from '@spanlab/telemetry';
      process.once('SIGTERM', () => flushTelemetry().then(() => console.log('draining')));
      process.stdin.on('end', speak).resume();
      console.log('ready');`,
    env: NEVER,
  });
  await app.printed(/ready/);
  app.child.kill('SIGTERM');
  await app.printed(/draining/);
  app.child.stdin!.end();
  expect(await app.ended).toBe(0);
  expectLastWords(app);
});

test('a collector that never answers delays the exit only until the deadline', async () => {
  const collector = await Collector.start();
  collector.answer = 'hang';
  const env = {
    OTEL_BSP_SCHEDULE_DELAY: '0',
    OTEL_EXPORTER_OTLP_TIMEOUT: '3600000',
    TELEMETRY_FLUSH_TIMEOUT_MS: '200',
  };
  const app = await App.start({ code: `${LAST_WORDS} speak(); process.stdin.resume();`, collector, env });
  await expect.poll(() => collector.bytes, { timeout: 100_000 }).toContain('last');
  app.child.stdin!.end();
  expect(await app.ended).toBe(0);
  expect(app.stderr).toContain('A flush gave up after 200 ms');
});

test('an export that waits to be retried holds no timer that would keep the process alive', async () => {
  const collector = await Collector.start();
  collector.answer = 503;
  const app = await App.start({
    code: `${LAST_WORDS} import { subscribe } from 'node:diagnostics_channel';
      subscribe('http.client.response.finish', ({ response }) => response.on('close', () => setImmediate(() => {
        console.log(JSON.stringify({ holding: process.getActiveResourcesInfo() }));
        process.stdin.destroy();
      })));
      withSpan('last', () => {});
      process.stdin.resume();`,
    collector,
    env: { OTEL_BSP_SCHEDULE_DELAY: '0', OTEL_METRICS_EXPORTER: 'none' },
  });
  expect(await app.ended).toBe(0);
  expect(app.lines[0].holding).not.toContain('Timeout');
  expect(collector.received.length).toBeGreaterThan(1);
});

test('a finished request is not kept in memory by the export that it set off', async () => {
  const app = await App.run({
    code: `import { context, createContextKey } from '@opentelemetry/api';
      import { withSpan } from '@spanlab/telemetry';
      let request = {};
      const reference = new WeakRef(request);
      context.with(context.active().setValue(createContextKey('request'), request), () => withSpan('work', () => {}));
      request = undefined;
      setImmediate(() => { gc(); console.log(JSON.stringify({ kept: reference.deref() !== undefined })); });`,
    args: ['--expose-gc', '--import', '@spanlab/telemetry/register', 'main.js'],
    env: NEVER,
  });
  expect(app.lines).toEqual([{ kept: false }]);
  expect(app.collector.spans).toHaveLength(1);
});
