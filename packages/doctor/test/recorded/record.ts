// Records one language's app, and replaces its traces: see README.md.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { readSettings, startReceiver } from '@spanlab/receiver';
import { answers, freePort, startPostgres, waitFor } from '@spanlab/stack';
import pg from 'pg';

const [language = '', program = '', ...args] = process.argv.slice(2);
const REQUESTS = 4;

let tries = 0;
const stock = createServer(async ({ url = '' }, response) => {
  await pause(url === '/payment' ? 200 : 45);
  response.writeHead(url === '/missing' ? 404 : url === '/flaky' && ++tries % 3 ? 503 : 200).end('{}');
}).listen(0, '127.0.0.1');
await once(stock, 'listening');

const dir = mkdtempSync(join(tmpdir(), 'spanlab-recording-'));
chmodSync(dir, 0o755);
const postgres = await startPostgres({ dir });
const database = new pg.Client(postgres.url);
await database.connect();
await database.query(`
  CREATE TABLE author AS SELECT id, 'Author ' || id AS name FROM generate_series(1, 200) id;
  CREATE TABLE book (id serial PRIMARY KEY, author_id int, state text);
  INSERT INTO book (author_id, state) SELECT 1 + n % 50, 'new' FROM generate_series(1, 200) n`);
await database.end();

const receiver = await startReceiver(readSettings({ PORT: '0' }), { grpc: true });
const PORT = String(await freePort());
const app = spawn(
  program,
  args.map((arg) => arg.replace('$PORT', PORT)),
  {
    cwd: join(import.meta.dirname, language),
    env: {
      ...process.env,
      PORT,
      DATABASE_URL: postgres.url,
      STOCK_URL: `http://127.0.0.1:${(stock.address() as AddressInfo).port}`,
      OTEL_SERVICE_NAME: 'shop',
      OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
      OTEL_METRICS_EXPORTER: 'none',
      OTEL_LOGS_EXPORTER: 'none',
      OTEL_BSP_SCHEDULE_DELAY: '50',
    },
  },
);
let printed = '';
for (const stream of [app.stdout, app.stderr]) stream.on('data', (text) => (printed += text));

try {
  const url = `http://127.0.0.1:${PORT}`;
  await waitFor('the app', () => answers(`${url}/scenarios`), { timeoutMs: 120_000 });
  const scenarios = ((await (await fetch(`${url}/scenarios`)).json()) as string[]).sort();
  const traces: Record<string, unknown> = {};
  for (const scenario of scenarios) {
    const visit = async () => {
      const { ok } = await fetch(`${url}/${scenario}`);
      if (!ok) throw new Error(`${scenario} failed`);
    };
    await visit();
    await pause(100);
    const sinceMs = Date.now();
    if (scenario.includes('/rush/')) await Promise.all(Array.from({ length: REQUESTS }, visit));
    else for (let n = 0; n < REQUESTS; n++) await visit();
    await pause(500);
    traces[scenario] = await (await fetch(`${receiver.url}/api/download?sinceMs=${sinceMs}`)).json();
  }
  writeFileSync(join(import.meta.dirname, language, 'traces.json.gz'), gzipSync(JSON.stringify(traces)));
  writeFileSync(join(import.meta.dirname, language, 'console.txt.gz'), gzipSync(printed));
} catch (error) {
  console.error(error, printed.slice(-3000));
  process.exitCode = 1;
} finally {
  app.kill('SIGKILL');
  await postgres.stop();
  rmSync(dir, { recursive: true });
  process.exit();
}
