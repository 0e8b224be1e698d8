import { join } from 'node:path';
import { expect, test } from 'vitest';
import { App, PRELOAD, project } from './support/app.js';

/** As on Windows, where a signal from `process.kill` ends the process unheard. It changes nothing there. */
const AS_WINDOWS = `
  if (process.platform !== 'win32') {
    Object.defineProperty(process, 'platform', { value: 'win32' });
    const { kill } = process;
    process.kill = (pid, signal) => kill(pid, signal === 0 ? 0 : 'SIGKILL');
  }`;
const SPAN = `import { withSpan } from '@spanlab/telemetry'; withSpan('last', () => undefined);`;

test('an app that ends by signalling itself, as Nest does after Ctrl-C, exports its last span once', async () => {
  const app = await App.start({
    cwd: project({
      'windows.cjs': AS_WINDOWS,
      'main.js': `${SPAN} process.kill(process.pid, 0); process.kill(process.pid, 'SIGINT');`,
    }),
    args: ['--require', './windows.cjs', ...PRELOAD, 'main.js'],
    env: { OTEL_BSP_SCHEDULE_DELAY: '3600000' },
  });
  expect(await app.ended).not.toBe(0);
  expect(app.collector.spans).toMatchObject([{ name: 'last' }]);
});

test('a package.json with a byte order mark and CRLF still names the service', async () => {
  const manifest = '\uFEFF{\r\n"name": "till",\r\n"type": "module"\r\n}\r\n';
  const app = await App.run({ cwd: project({ 'package.json': manifest, 'main.js': SPAN }) });
  expect(app.collector.spans).toMatchObject([{ resource: { 'service.name': 'till' } }]);
});

test('a caller under "Program Files (x86)" keeps its whole path', async () => {
  const file = join('Program Files (x86)', 'main.cjs');
  const code = `
    const http = require('node:http');
    const server = http.createServer((_, response) => {
      if (_.url === '/inner') return response.end();
      setImmediate(() => http.get(url('/inner'), (inner) => inner.pipe(response)));
    });
    const url = (path) => 'http://127.0.0.1:' + server.address().port + path;
    server.listen(0, '127.0.0.1', () => fetch(url('/')).then(() => process.exit()));`;
  const app = await App.run({
    cwd: project({ [file]: code }),
    args: [...PRELOAD, file],
    env: { TELEMETRY_CALLERS: 'true' },
  });
  const paths = app.collector.spans.flatMap(({ attributes }) => attributes['code.file.path'] ?? []);
  expect(paths).not.toEqual([]);
  for (const path of paths) expect(String(path).slice(-file.length)).toBe(file);
});
