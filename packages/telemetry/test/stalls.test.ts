import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { App, PRELOAD, project } from './support/app.js';

const LENGTH = 'nodejs.eventloop.stall.duration_ms';
const METRIC = 'nodejs.eventloop.stall.duration';
// Far above what a busy test machine delays a process by.
const env = { TELEMETRY_STALL_THRESHOLD_MS: '400' };

const PRELUDE = `
  import { execFileSync } from 'node:child_process';
  import { pbkdf2Sync } from 'node:crypto';
  import { createServer } from 'node:http';
  import { setTimeout as pause } from 'node:timers/promises';
  import { startTelemetry, withSpan } from '@spanlab/telemetry';
  const cpuMs = () => { const { user, system } = process.threadCpuUsage(); return (user + system) / 1000; };
  function spin(ms) { for (const end = cpuMs() + ms; cpuMs() < end;); }
  /** Until the lookout thread runs. */
  async function watched() {
    while (!process.report.getReport().workers.length) await pause(50);
    await pause(600);
  }`;

const stallsOf = (app: App) => app.lines.filter(({ msg }) => msg === 'The event loop stalled');
const run = (code: string, more = {}) => App.run({ code: PRELUDE + code, env: { ...env, ...more } });

describe.concurrent('the stall watcher', () => {
  test('names the code and the request, for a loop, a regular expression, a hash and a child process', async () => {
    const app = await App.start({
      env,
      code: `${PRELUDE}
        // Each doubles its work until one call is long enough, however fast the machine is.
        const grow = async (work) => { for (let n = 10, ms = 0; ms < 650; n++) { await pause(110); const at = cpuMs(); work(n); ms = cpuMs() - at; } };
        function match(n) { return /^(a+)+$/.test('a'.repeat(n + 10) + '!'); }
        function hash(n) { return pbkdf2Sync('secret', 'salt', 2 ** (n + 8), 32, 'sha256').toString('hex'); }
        function shell() { return execFileSync(process.execPath, ['-e', 'setTimeout(() => {}, 700)']); }
        const routes = { '/spin': () => spin(700), '/match': () => grow(match), '/hash': () => grow(hash), '/shell': shell, '/quick': () => {} };
        await watched();
        const server = createServer(async (request, response) => {
          await withSpan('inner', routes[request.url]);
          response.end();
        }).listen(0, '127.0.0.1', () => console.log('port', server.address().port));`,
    });
    const traces: Record<string, string> = {};
    for (const name of ['spin', 'match', 'hash', 'shell', 'quick'])
      traces[name] = (await app.call(`/${name}`)).traceId;
    await app.stop();

    const requestOf = (name: string) =>
      app.collector.trace(traces[name]!).find((span) => span.name !== 'inner')!;
    for (const name of ['spin', 'match', 'hash', 'shell']) {
      const { attributes, events } = requestOf(name);
      expect(attributes[LENGTH], name).toBeGreaterThanOrEqual(600);
      expect(events.at(-1), name).toMatchObject({
        name: 'event loop stall',
        attributes: {
          'code.stacktrace': expect.stringContaining(`at ${name} (`),
          'code.function.name': expect.stringMatching(name === 'spin' ? /^(spin|cpuMs)$/ : name),
          'code.file.path': expect.stringMatching(/main\.js$/),
        },
      });
      expect(stallsOf(app)).toContainEqual(expect.objectContaining({ level: 40, trace_id: traces[name] }));
    }
    expect(requestOf('quick').events).toEqual([]);
    expect(app.collector.logs.filter((log) => log.attributes[LENGTH])).toHaveLength(stallsOf(app).length);
    expect(app.collector.points(METRIC)).toMatchObject([{ count: stallsOf(app).length }]);
    expect(app.warnings).toEqual([]);
  });

  test('is off by default, and starts and stops from code', async () => {
    const app = await run(
      `await pause(100); spin(500); await pause(100);
       console.log('threads', process.report.getReport().workers.length);
       startTelemetry({ stallThresholdMs: 400 }); await watched();
       withSpan('job', () => spin(600));
       startTelemetry({ stallThresholdMs: 0 }); spin(500); await pause(200);`,
      { TELEMETRY_STALL_THRESHOLD_MS: undefined },
    );
    expect(app.stdout).toContain('threads 0');
    expect(stallsOf(app)).toHaveLength(1);
    expect(app.collector.span('job').attributes[LENGTH]).toBeGreaterThanOrEqual(590);
  });

  test('blames none of many short jobs that add up to a stall', async () => {
    const app = await run(`await watched();
      for (let n = 0; n < 200; n++) setImmediate(() => withSpan('short', () => spin(4)));
      await pause(10); await pause(300);`);
    expect(stallsOf(app)).toHaveLength(1);
    expect(stallsOf(app)[0]).not.toHaveProperty(['code.stacktrace']);
    expect(app.collector.spans.flatMap(({ events }) => events)).toEqual([]);
  });

  test('counts every stall, limits the reports, and redacts them', async () => {
    const app = await run(
      `await watched();
       const { 'mail ada@shop.test': mail } = { 'mail ada@shop.test'() { spin(70); } };
       for (let n = 0; n < 25; n++) { withSpan('job', mail); await pause(15); }
       await pause(2100); spin(70); await pause(50);`,
      { TELEMETRY_STALL_THRESHOLD_MS: '40' },
    );
    const lines = stallsOf(app);
    const unreported = lines.reduce((sum, line) => sum + (line['nodejs.eventloop.stall.unreported'] ?? 0), 0);
    expect(app.collector.points(METRIC)[0]!.count).toBeGreaterThanOrEqual(20);
    expect(lines.length).toBeLessThanOrEqual(11 + (lines.at(-1).time - lines[0].time) / 2000);
    expect(unreported).toBeGreaterThan(0);
    expect(app.stdout).toContain('mail [REDACTED]');
    expect(app.stdout + app.collector.bytes).not.toContain('ada@shop.test');
  });

  test('takes a suspension for no stall, even in the middle of work', async () => {
    const app = await App.start({
      env,
      code: `${PRELUDE} await watched(); console.log('stopping'); process.kill(process.pid, 'SIGSTOP'); await pause(300);`,
    });
    await app.printed(/stopping/);
    const waking = setInterval(() => app.child.kill('SIGCONT'), 3000);
    expect(await app.ended.finally(() => clearInterval(waking))).toBe(0);
    expect(stallsOf(app)).toEqual([]);
  });

  test('takes a breakpoint for no stall, and still sees a real one under the debugger', async () => {
    const app = await App.start({
      env,
      args: ['--inspect=127.0.0.1:0', ...PRELOAD, 'main.js'],
      code: `${PRELUDE} await watched(); console.log('ready');
        process.stdin.once('data', async () => { debugger; await pause(300); spin(600); await pause(300); console.log('done'); });`,
    });
    await app.printed(/ready/);
    const socket = new WebSocket((await app.printed(/ws:\S+/))[0]);
    await once(socket, 'open');
    socket.addEventListener('message', async ({ data }) => {
      const { id, method } = JSON.parse(data);
      if (id === 1) app.child.stdin!.end('go');
      if (method !== 'Debugger.paused') return;
      await pause(1500);
      socket.send(JSON.stringify({ id: 2, method: 'Debugger.resume' }));
    });
    socket.send(JSON.stringify({ id: 1, method: 'Debugger.enable' }));
    await app.printed(/done/);
    socket.close();
    expect(stallsOf(app)).toMatchObject([{ 'code.stacktrace': expect.stringContaining('at spin') }]);
  });

  test('holds up no exit, not even one in the middle of a stall', async () => {
    const app = await App.start({ env, code: `${PRELUDE} await watched(); spin(600); process.exit(3);` });
    expect(await app.ended).toBe(3);
    expect(app.stderr).not.toMatch(/debugger/i);
  });

  test('prints the stack of a stall that does not end', async () => {
    const app = await App.start({
      env,
      code: `${PRELUDE} await watched();
        (function forever() { for (const cell = new Int32Array(new SharedArrayBuffer(4)); ;) Atomics.wait(cell, 0, 0, 20); })();`,
    });
    await app.printed(/stalled for 10 s:\n[^]*at forever/);
    app.child.kill('SIGKILL');
  });

  test('reports without a stack from inside a bundle, and says so', async () => {
    const cwd = project({
      'main.js': `${PRELUDE} startTelemetry(); await pause(300); spin(600); await pause(300);`,
    });
    buildSync({
      entryPoints: [join(cwd, 'main.js')],
      outfile: join(cwd, 'bundle.js'),
      bundle: true,
      platform: 'node',
      format: 'esm',
      banner: { js: `const require = process.getBuiltinModule('module').createRequire(import.meta.url);` },
      logLevel: 'silent',
    });
    const app = await App.run({ cwd, args: ['bundle.js'], env });
    expect(stallsOf(app).map((line) => line['code.stacktrace'])).toEqual([undefined]);
    expect(app.warnings).toContainEqual(expect.stringMatching(/without a stack.*inside a bundle/));
  });

  test('warns of a threshold that is out of range, and stays off', async () => {
    const app = await run('await pause(50); spin(100); await pause(50);', {
      TELEMETRY_STALL_THRESHOLD_MS: '5',
    });
    expect(app.warnings).toEqual([expect.stringMatching(/TELEMETRY_STALL_THRESHOLD_MS .* 20 to 10000/)]);
    expect(stallsOf(app)).toEqual([]);
  });
});
