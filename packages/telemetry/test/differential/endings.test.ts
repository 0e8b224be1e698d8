import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyOf, generate, PRELUDE, runBothWays, someOf } from './programs.js';

const WORK = {
  nothing: '',
  'a request': `const server = (await import('node:http')).createServer((request, response) => response.end());
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    await fetch('http://127.0.0.1:' + server.address().port, { headers: { connection: 'close' } });`,
};
const WATCHERS = someOf(
  2,
  `process.on('exit', (code) => log('exit', code));`,
  `process.on('beforeExit', (code) => log('beforeExit', code));`,
  `process.once('beforeExit', () => setImmediate(log, 'once more'));`,
);
const WAIT = `process.stdin.resume(); log('ready');`;
const ENDINGS = {
  'runs out of work': 'process.exitCode = 3;',
  'calls process.exit': 'setImmediate(() => process.exit(4));',
  throws: `setImmediate(() => { throw new Error('crash'); });`,
  rejects: `Promise.reject(new Error('unhandled'));`,
  'ignores an error event': `(await import('node:http')).get({ socketPath: 'absent.sock' });`,
  'awaits for ever': 'await new Promise(() => {});',
  'is signalled': WAIT,
  'drains at a signal': `process.once(SIGNAL, (name) => (log(name), process.stdin.destroy())); ${WAIT}`,
  'exits at a signal': `process.on(SIGNAL, () => process.exit(5)); ${WAIT}`,
  'sends a signal again': `process.on(SIGNAL, function alone() {
      log(process.listenerCount(SIGNAL));
      process.off(SIGNAL, alone).kill(process.pid, SIGNAL);
    }); ${WAIT}`,
};

const generated = await generate(
  fc.record({
    work: anyOf('nothing', 'a request', 'a request'),
    watchers: WATCHERS,
    signal: anyOf('SIGTERM', 'SIGINT', 'SIGHUP'),
  }),
  Object.keys(ENDINGS).length,
);
const programs = generated.map((program, at) => ({
  ...program,
  ending: Object.keys(ENDINGS)[at] as keyof typeof ENDINGS,
}));

test.each(programs)(
  'a program that $ending after $work ends the same',
  async ({ work, watchers, signal, ending }) => {
    const code = `${PRELUDE} const SIGNAL = '${signal}'; ${watchers.join(' ')} ${WORK[work]}\n${ENDINGS[ending]}`;
    const { plain, traced, spans } = await runBothWays(code, async (app) => {
      if (code.includes(WAIT)) await app.printed(/ready/).then(() => app.child.kill(signal));
    });
    expect(traced).toEqual(plain);
    if (work === 'a request' && (signal !== 'SIGHUP' || !code.includes(WAIT)))
      expect(spans.length).toBeGreaterThan(1);
  },
);
