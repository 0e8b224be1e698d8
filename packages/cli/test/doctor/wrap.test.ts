import { chmodSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { repoRoot, startPostgres } from '@spanlab/stack';
import { expect, onTestFinished, test } from 'vitest';
import { doctor, scratch } from './run.js';

const env = { PATH: process.env.PATH, HOME: process.env.HOME };

/** A project outside the checkout, with these of its packages. */
function project(files: Record<string, string>, packages: string[] = []) {
  const dir = realpathSync(scratch());
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  for (const name of packages) {
    mkdirSync(dirname(join(dir, 'node_modules', name)), { recursive: true });
    symlinkSync(join(repoRoot, 'node_modules', name), join(dir, 'node_modules', name));
  }
  return dir;
}

const SHOP = `import { createServer } from 'node:http';
const server = createServer(async ({ url }, response) => {
  if (url === '/books') for (let id = 0; id < 12; id++) await (await fetch(origin + '/authors/' + id)).text();
  response.end();
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const origin = 'http://127.0.0.1:' + server.address().port;
await (await fetch(origin + '/books')).text();
server.close();
console.log('1 test passed');
`;
const N_PLUS_ONE = ['--json', '--off', 'missing-route', '--'];

test('judges `npm test` in a project with no telemetry, and names the line', async () => {
  const cwd = project({
    'package.json': '{"name":"shop","scripts":{"test":"node --test"}}',
    'shop.test.mjs': SHOP,
  });
  const elsewhere = { OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: 'http://127.0.0.1:1', OTEL_SDK_DISABLED: 'true' };
  const { code, stdout, stderr } = await doctor([...N_PLUS_ONE, 'npm', 'test'], {
    cwd,
    env: { ...env, ...elsewhere },
  });
  expect(stderr).toContain('1 test passed');
  expect(stderr).not.toContain('[telemetry]');
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    {
      traces: 1,
      findings: [{ rule: 'n-plus-one', location: { file: join(cwd, 'shop.test.mjs'), line: 3 } }],
    },
  ]);
});

test("names the line of a pool's query", async () => {
  const source = SHOP.replace(
    /await \(await fetch\(origin \+ '\/authors.*/,
    "await pool.query('SELECT $1::int', [id]);",
  );
  const setUp =
    "import pg from 'pg'; const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });";
  const cwd = project({ 'shop.mjs': `${setUp} ${source}await pool.end();` }, ['pg']);
  chmodSync(cwd, 0o755);
  const postgres = await startPostgres({ dir: cwd });
  onTestFinished(() => postgres.stop());
  const { stdout } = await doctor(['--', 'node', 'shop.mjs'], {
    cwd,
    env: { ...env, DATABASE_URL: postgres.url },
  });
  expect(stdout).toMatch(/^1 test passed\n[^]* n-plus-one [^]*At +\S+shop\.mjs:3:/);
});

const OWN_SDK = `const { NodeSDK } = require('@opentelemetry/sdk-node');
const { OTLPTraceExporter } = require('@opentelemetry/exporter-trace-otlp-grpc');
const sdk = new NodeSDK({ traceExporter: new OTLPTraceExporter({ compression: 'gzip' }), autoDetectResources: false });
sdk.start();
require('@opentelemetry/api').trace.getTracer('own').startSpan('its own').end();
process.once('beforeExit', () => sdk.shutdown());`;
const SDK_PACKAGES = ['api', 'sdk-node', 'exporter-trace-otlp-grpc'].map((name) => `@opentelemetry/${name}`);

test.for([
  ['leaves a process to its own SDK, and takes its gRPC', `import './sdk.cjs';`, 1],
  ['traces a process whose SDK is installed and not started', '', 26],
] as const)('%s', async ([, start, spans]) => {
  const cwd = project({ 'sdk.cjs': OWN_SDK, 'shop.mjs': start + SHOP }, SDK_PACKAGES);
  const { stdout, stderr } = await doctor([...N_PLUS_ONE, 'node', 'shop.mjs'], { cwd, env });
  expect([stderr, JSON.parse(stdout).spans]).toEqual(['1 test passed\n', spans]);
});

test('a failed command keeps its exit code, and still gets its report', async () => {
  const cwd = project({ 'shop.mjs': `${SHOP}process.exit(7);` });
  expect(await doctor(['--', 'node', 'shop.mjs'], { cwd, env })).toMatchObject({
    code: 7,
    stdout: expect.stringContaining('n-plus-one'),
  });
});

test('passes input and arguments on as they are, and fails when nothing arrives', async () => {
  const command = ['--', 'sh', '-c', 'cat; echo "$1"', 'sh', '--json; $HOME'];
  expect(await doctor(command, { env, input: 'typed\n' })).toEqual({
    code: 2,
    stdout: 'typed\n--json; $HOME\n',
    stderr: expect.stringContaining('no spans arrived. It needs an OpenTelemetry SDK'),
  });
  expect((await doctor(['--', 'no-such-command'], { env })).stderr).toContain('there is no such command');
});

test.for([
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('passes %s on, and reports what came before it', async ([signal, code]) => {
  const cwd = project({ 'shop.mjs': `${SHOP}setTimeout(() => {}, 60_000);` });
  const running = doctor(['--', 'node', 'shop.mjs'], { cwd, env });
  await expect.poll(() => running.output.stdout).toContain('1 test passed');
  running.interrupt(signal);
  expect(await running).toMatchObject({ code, stdout: expect.stringContaining('n-plus-one') });
});
