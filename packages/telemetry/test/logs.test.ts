import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { App, PACKAGE, project, temporaryFolder } from './support/app.js';

describe('the debug buffer', () => {
  const code = `import { createServer } from 'node:http';
    import { once } from 'node:events';
    import { setImmediate as turn } from 'node:timers/promises';
    import { SpanKind, trace } from '@opentelemetry/api';
    import { captureContext, logger, recordError, withSpan } from '@spanlab/telemetry';
    const fail = () => Promise.reject(new Error('no stock'));
    const job = (name, options, end) => withSpan(name, options, async () => {
      for (const step of [1, 2, 3]) await turn(withSpan('step', () => logger.debug(name + ' ' + step)));
      return end?.();
    }).catch(() => {});

    logger.debug('outside');
    await Promise.all([job('good', {}), job('thrown', {}, fail)]);
    await job('logged', {}, () => { logger.error('logged error'); logger.debug('after'); logger.warn('warned'); });
    await job('caught', {}, () => withSpan('retried', fail).catch(() => {}));
    await job('continued', { parent: withSpan('producer', captureContext) }, fail);
    await withSpan('poller', async () => {
      logger.debug('polling');
      await Promise.all([job('consumed well', { kind: 'consumer' }), job('consumed', { kind: 'consumer' }, fail)]);
    });
    await withSpan('large', () => {
      for (const msg of ['large 1', 'large 2']) logger.debug({ filler: Array(200).fill('~'.repeat(3000)) }, msg);
      return fail();
    }).catch(() => {});

    const server = createServer((request, response) => {
      logger.debug(request.url);
      if (request.url === '/logs') logger.error('request error');
      response.writeHead(request.url === '/fails' ? 500 : 200).end();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    for (const path of ['/works', '/logs', '/fails', '/works']) await fetch('http://127.0.0.1:' + server.address().port + path);
    await once(server.close(), 'close');

    await job('recorded', {}, () => recordError(new Error('no stock')));
    for (const code of [1, 2]) trace.getTracer('queue').startActiveSpan('process', { kind: SpanKind.CONSUMER }, (span) => {
      withSpan('step', () => logger.debug('upstream ' + code));
      span.setStatus({ code }).end();
    });`;
  const ALWAYS = [
    ...[
      'thrown 2',
      'thrown 3',
      'logged 2',
      'logged 3',
      'logged error',
      'warned',
      'continued 2',
      'continued 3',
    ],
    ...['consumed 2', 'consumed 3', 'large 2', '/logs', 'request error', '/fails'],
  ];

  test('is written when a job fails or an error is logged, with that work’s last lines only', async () => {
    const { lines, collector } = await App.run({ code, env: { TELEMETRY_DEBUG_BUFFER: '2' } });
    expect(lines.map(({ msg }) => msg)).toEqual([...ALWAYS, 'recorded 2', 'recorded 3', 'upstream 2']);
    expect(collector.logs.map(({ body }) => body)).toEqual(lines.map(({ msg }) => msg));
    expect(lines[0].trace_id).toBe(collector.span('thrown').traceId);
  });

  test('also when the job is not sampled', async () => {
    const { lines } = await App.run({
      code,
      env: { TELEMETRY_DEBUG_BUFFER: '2', OTEL_TRACES_SAMPLER: 'always_off' },
    });
    expect(lines.map(({ msg }) => msg)).toEqual(ALWAYS);
  });
});

describe('log files', () => {
  const LOGGER = `import { logger } from '@spanlab/telemetry'; import { setTimeout as sleep } from 'node:timers/promises';`;
  const quiet = { OTEL_TRACES_EXPORTER: 'none', OTEL_METRICS_EXPORTER: 'none', OTEL_LOGS_EXPORTER: 'none' };

  function filesIn(folder: string): [string, any[]][] {
    return readdirSync(folder)
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => [
        name,
        readFileSync(join(folder, name), 'utf8')
          .split('\n')
          .filter(Boolean)
          .map((line) => JSON.parse(line)),
      ]);
  }

  test('rotate by size, keep the newest, and have the last line of a process that is killed', async () => {
    const cwd = project({
      'main.js': `${LOGGER} import { existsSync } from 'node:fs';
        for (let n = 0; !existsSync('logs/shop.6.log') || existsSync('logs/shop.3.log'); n++) await sleep(1, logger.info({ n }));
        logger.info({ password: 'hush' }, 'last');
        process.kill(process.pid, 'SIGKILL');`,
    });
    const env = {
      ...quiet,
      TELEMETRY_LOG_FILE: 'logs/shop.log',
      TELEMETRY_LOG_FILE_SIZE: '1KB',
      TELEMETRY_LOG_FILE_KEEP: '3',
    };
    const app = await App.start({ cwd, env });
    expect(await app.ended).toBe('SIGKILL');
    const files = filesIn(join(cwd, 'logs'));
    const written = files.flatMap(([, lines]) => lines);
    // One more may have been about to go.
    expect([3, 4]).toContain(files.length);
    expect(written).toEqual(app.lines.slice(-written.length));
    expect(written.at(-1)).toMatchObject({ msg: 'last', password: '[REDACTED]' });
  });

  test('have the lines of a job that exits at once, run after run, and of its threads', async () => {
    const cwd = project({
      'main.js': `${LOGGER} import { once } from 'node:events'; import { isMainThread, Worker } from 'node:worker_threads';
        logger.info(isMainThread ? process.env.RUN : 'thread');
        if (isMainThread && process.env.RUN === 'second') await once(new Worker(new URL(import.meta.url)), 'exit');
        process.on('exit', () => isMainThread && logger.info('exiting'));
        process.exit();`,
    });
    const env = { ...quiet, TELEMETRY_LOG_FILE: 'logs/job', TELEMETRY_LOG_FILE_FREQUENCY: 'daily' };
    for (const RUN of ['first', 'second']) await App.run({ cwd, env: { ...env, RUN } });
    const files = filesIn(join(cwd, 'logs'));
    for (const [name] of files) expect(name).toMatch(/^job(?:-thread\d+)?\.\d{4}-\d\d-\d\d\.1\.log$/);
    expect(files.flatMap(([, lines]) => lines.map(({ msg }) => msg))).toEqual([
      'thread',
      'first',
      'exiting',
      'second',
      'exiting',
    ]);
  });

  test('are not loaded unless asked for, and a bad setting or path is told while the app carries on', async () => {
    const app = await App.run({
      env: quiet,
      code: `${LOGGER} import { startTelemetry } from '@spanlab/telemetry'; import { createRequire } from 'node:module';
        logger.info({ loaded: Object.keys(createRequire(import.meta.url).cache).filter((file) => /pino-roll|date-fns/.test(file)) });
        startTelemetry({ logs: { file: { path: 'main.js/shop.log', size: 'huge' } } });
        logger.info('still here');`,
    });
    expect(app.lines).toMatchObject([{ loaded: [] }, { msg: 'still here' }]);
    expect(app.warnings).toEqual([
      expect.stringContaining('size is "huge"'),
      expect.stringMatching(/no longer written to .*shop\.log/),
    ]);
  });

  test('without pino-roll, one line says how to get it', async () => {
    const cwd = temporaryFolder({
      'main.mjs': `import { logger } from '${join(PACKAGE, 'dist/index.js')}'; logger.info('still here');`,
    });
    const args = ['--import', join(PACKAGE, 'dist/register.js'), 'main.mjs'];
    const app = await App.run({ cwd, args, env: { ...quiet, TELEMETRY_LOG_FILE: 'shop.log' } });
    expect(app.lines).toMatchObject([{ msg: 'still here' }]);
    expect(app.warnings).toEqual([expect.stringContaining('npm install pino-roll')]);
  });
});
