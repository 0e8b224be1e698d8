import { expect, test } from 'vitest';
import { App } from './support/app.js';

const NEVER = { OTEL_BSP_SCHEDULE_DELAY: '3600000', OTEL_METRIC_EXPORT_INTERVAL: '3600000' };
const IMPORTS = `import { writeSync } from 'node:fs'; import { createServer } from 'node:http';
  import { counter, withSpan } from '@spanlab/telemetry';`;
const SPIN = `writeSync(1, 'ready'); while (true);`;

test.each([
  ['SIGINT', 'at once', SPIN],
  ['SIGTERM', 'at once', SPIN],
  ['SIGTERM', 'in a timer', `setTimeout(() => { ${SPIN} }, 1);`],
  ['SIGINT', 'after a span', `await withSpan('work', () => new Promise(setImmediate)); ${SPIN}`],
  [
    'SIGINT',
    'after its own handler has gone',
    `const ask = () => {}; process.on('SIGINT', ask).off('SIGINT', ask); ${SPIN}`,
  ],
] as const)('%s stops a script that spins %s', async (signal, _when, code) => {
  const app = await App.start({ code: IMPORTS + code });
  await app.printed(/ready/);
  app.child.kill(signal);
  expect(await app.ended).toBe(signal);
});

test.each([
  ['SIGINT', 'a server', `createServer().listen(0, '127.0.0.1');`],
  ['SIGTERM', 'a worker', 'process.stdin.resume();'],
] as const)('%s flushes %s, then ends it', async (signal, _what, code) => {
  const app = await App.start({
    code: `${IMPORTS} ${code} counter('jobs').add(); console.log('ready');`,
    env: NEVER,
  });
  await app.printed(/ready/);
  app.child.kill(signal);
  expect(await app.ended).toBe(signal);
  expect(app.collector.points('jobs')).toMatchObject([{ value: 1 }]);
});

test.each(['SIGTERM', 'SIGINT'] as const)(
  'an app that handles %s and lingers has been flushed before SIGKILL',
  async (signal) => {
    const app = await App.start({
      code: `${IMPORTS} process.on('${signal}', () => withSpan('close', () => counter('closed').add()));
      setInterval(() => {}, 1000); console.log('ready');`,
      env: NEVER,
    });
    await app.printed(/ready/);
    app.child.kill(signal);
    await expect
      .poll(() => [app.collector.named('close').length, app.collector.points('closed').length])
      .toEqual([1, 1]);
    app.child.kill('SIGKILL');
    expect(await app.ended).toBe('SIGKILL');
  },
);
