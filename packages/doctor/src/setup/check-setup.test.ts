import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkSetup, setupDiagnosisOf } from '../index.js';

type Packages = Record<string, string | Record<string, unknown>>;

const API = '@opentelemetry/api';
const SDK = { '@opentelemetry/sdk-node': '0.302.0' };

/** Keys are folders under node_modules. All at the top are the project's dependencies. */
function project(packages: Packages, files: Record<string, string> = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'spanlab-setup-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const top = Object.keys(packages).filter((path) => !path.includes('node_modules'));
  const all: Record<string, string> = {
    'package.json': JSON.stringify({
      name: 'shop',
      dependencies: Object.fromEntries(top.map((name) => [name, '*'])),
    }),
    ...files,
  };
  for (const [path, manifest] of Object.entries(packages)) {
    const name = path.split('node_modules/').at(-1);
    all[`node_modules/${path}/package.json`] = JSON.stringify({
      name,
      ...(typeof manifest === 'string' ? { version: manifest } : manifest),
    });
  }
  for (const [path, text] of Object.entries(all)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  }
  return dir;
}

const rules = async (dir: string, env = {}) => (await checkSetup(dir, env)).map((finding) => finding.rule);

describe('api-version-mismatch', () => {
  const nested = (version: string) => ({
    [API]: '1.10.0',
    agent: { version: '1.0.0', dependencies: { [API]: version } },
    [`agent/node_modules/${API}`]: version,
  });

  test('names both versions, and the package that brings the second', async () => {
    expect(await checkSetup(project(nested('1.9.0')), {})).toMatchObject([
      {
        rule: 'api-version-mismatch',
        service: 'shop',
        summary: expect.stringContaining('`1.10.0` (your own) and `1.9.0` (through `agent`)'),
      },
    ]);
  });

  test("finds an API outside the SDK's range", async () => {
    const sdk = { version: '3.1.2', peerDependencies: { [API]: '>=1.10.0 <1.11.0' } };
    expect(await rules(project({ [API]: '1.9.0', '@opentelemetry/sdk-trace': sdk }))).toEqual([
      'api-version-mismatch',
    ]);
    expect(await rules(project({ [API]: '1.10.3', '@opentelemetry/sdk-trace': sdk }))).toEqual([]);
  });

  test('is quiet about two copies of one version, and about the copy of a dev tool', async () => {
    expect(await rules(project(nested('1.10.0')))).toEqual([]);
    const manifest = JSON.stringify({ dependencies: { [API]: '*' }, devDependencies: { agent: '*' } });
    expect(await rules(project(nested('1.9.0'), { 'package.json': manifest }))).toEqual([]);
  });

  test("follows pnpm's links", async () => {
    const store = '.pnpm/agent@1/node_modules';
    const dir = project(
      {
        [API]: '1.10.0',
        [`${store}/agent`]: { version: '1.0.0', dependencies: { [API]: '*' } },
        [`${store}/${API}`]: '1.9.0',
      },
      { 'package.json': JSON.stringify({ dependencies: { [API]: '*', agent: '*' } }) },
    );
    symlinkSync(`${store}/agent`, join(dir, 'node_modules/agent'));
    expect(await rules(dir)).toEqual(['api-version-mismatch']);
  });

  test('looks into each workspace', async () => {
    const files = {
      'package.json': JSON.stringify({ workspaces: ['apps/*'] }),
      'apps/web/package.json': JSON.stringify({ name: 'web', dependencies: { [API]: '*', agent: '*' } }),
    };
    expect(await checkSetup(project(nested('1.9.0'), files), {})).toMatchObject([{ service: 'web' }]);
  });
});

describe('mixed-sdk-versions', () => {
  const exporter = (core: string) => ({
    '@opentelemetry/exporter-trace-otlp-http': {
      version: '0.57.2',
      dependencies: { '@opentelemetry/core': core },
    },
  });

  test('finds an exporter or a resource of another generation', async () => {
    expect(await rules(project({ ...SDK, ...exporter('1.30.1') }))).toEqual(['mixed-sdk-versions']);
    expect(await rules(project({ ...SDK, '@opentelemetry/resources': '2.2.0' }))).toEqual([
      'mixed-sdk-versions',
    ]);
  });

  test('is quiet about minor versions, and an old SDK that a library keeps to itself', async () => {
    const library = { version: '1.0.0', dependencies: { '@opentelemetry/resources': '1' } };
    const dir = project({
      ...SDK,
      ...exporter('3.0.0'),
      '@opentelemetry/resources': '3.2.0',
      library,
      'library/node_modules/@opentelemetry/resources': '1.30.1',
    });
    expect(await rules(dir)).toEqual([]);
  });
});

describe('unsupported-library', () => {
  test.for([
    ['@nestjs/core', 'nestjs-core', '12.0.0', '11.1.0'],
    ['pg', 'pg', '7.18.0', '8.23.0'],
    ['tedious', 'tedious', '99.0.0', '18.0.0'],
  ] as const)(
    'reads the range for %s from the real instrumentation',
    async ([library, id, outside, inside]) => {
      const name = `@opentelemetry/instrumentation-${id}`;
      const withVersion = (version: string) => {
        const dir = project({ [library]: version, [name]: '1.0.0' });
        symlinkSync(
          join(import.meta.dirname, '../../../../node_modules', name, 'README.md'),
          join(dir, 'node_modules', name, 'README.md'),
        );
        return dir;
      };
      expect(await rules(withVersion(outside))).toEqual(['unsupported-library']);
      expect(await rules(withVersion(inside))).toEqual([]);
    },
  );
});

describe('two-tracing-owners', () => {
  const init = (options: string) => ({ 'src/instrument.ts': `Sentry.init({ ${options} });` });
  const preload = { '.env': 'NODE_OPTIONS="--import @opentelemetry/auto-instrumentations-node/register"' };

  test.for([
    ['Sentry 10', { '@sentry/node': '10.0.0' }, init('')],
    [
      'Sentry 10 with the option in a comment',
      { '@sentry/node': '10.0.0' },
      init('\n// skipOpenTelemetrySetup: true\n'),
    ],
    ['Sentry 11 for Next', { '@sentry/nextjs': '11.0.0' }, init('')],
    ['Sentry 11 when told to', { '@sentry/node': '11.0.0' }, init('enableOpenTelemetrySetup: true')],
    ["a vendor's agent", { 'dd-trace': '5.0.0' }, {}],
    ['a preload beside start-up code', {}, { ...preload, 'otel.js': 'new NodeSDK({}).start()' }],
  ] as const)('finds %s', async ([, packages, files]) => {
    expect(await rules(project({ ...SDK, ...packages }, files))).toEqual(['two-tracing-owners']);
  });

  test.for([
    ['Sentry alone', { '@sentry/node': '10.0.0' }, init('')],
    ['Sentry 7', { ...SDK, '@sentry/node': '7.120.0' }, init('')],
    [
      'Sentry 10 that stands back',
      { ...SDK, '@sentry/node': '10.0.0' },
      init('skipOpenTelemetrySetup: true'),
    ],
    ['Sentry 11 for Node', { ...SDK, '@sentry/node': '11.0.0' }, init('')],
    [
      'Sentry 11 for Next that stands back',
      { ...SDK, '@sentry/nextjs': '11.0.0' },
      init('enableOpenTelemetrySetup: false'),
    ],
    ['a preload alone', SDK, preload],
  ] as const)('is quiet about %s', async ([, packages, files]) => {
    expect(await rules(project(packages, files))).toEqual([]);
  });
});

describe('wrong-endpoint', () => {
  const env = (settings: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(settings).map(([name, value]) => [`OTEL_EXPORTER_OTLP_${name}`, value]),
    );

  test.for([
    [{ ENDPOINT: 'http://otel:4317' }, 'takes gRPC'],
    [{ ENDPOINT: 'http://otel:4318', PROTOCOL: 'grpc' }, 'takes HTTP'],
    [{ ENDPOINT: 'http://otel:4318/v1/traces' }, "adds the signal's path again"],
    [{ TRACES_ENDPOINT: 'http://otel:4318' }, 'its path is not /v1/traces'],
    [{ METRICS_ENDPOINT: 'http://otel:4318/v1/traces' }, 'its path is not /v1/metrics'],
    [{ ENDPOINT: 'otel:4318' }, 'not an http:// or https:// URL'],
    [{ ENDPOINT: 'http://jaeger:16686' }, 'port 16686'],
    [{ PROTOCOL: 'http' }, 'not an OTLP protocol'],
  ] as const)('finds %j', async ([settings, text]) => {
    expect(await checkSetup(project(SDK), env(settings))).toMatchObject([
      { rule: 'wrong-endpoint', summary: expect.stringContaining(text) },
    ]);
  });

  test.for([
    {},
    { ENDPOINT: 'http://otel:4318/' },
    { ENDPOINT: 'https://vendor.test/otlp' },
    { ENDPOINT: 'otel:4317', PROTOCOL: 'grpc' },
    { TRACES_ENDPOINT: 'http://otel:4318/v1/traces' },
    { TRACES_ENDPOINT: 'https://vendor.test/ingest/spans' },
    { ENDPOINT: 'http://otel:4318', TRACES_ENDPOINT: 'http://otel:4317', TRACES_PROTOCOL: 'grpc' },
  ] as Record<string, string>[])('is quiet about %j', async (settings) => {
    expect(await rules(project(SDK), env(settings))).toEqual([]);
  });

  test('takes the protocol from an installed exporter', async () => {
    const dir = project({ '@opentelemetry/exporter-trace-otlp-grpc': '0.302.0' });
    expect(await rules(dir, env({ ENDPOINT: 'http://otel:4317' }))).toEqual([]);
    expect(await rules(dir, env({ ENDPOINT: 'http://otel:4318' }))).toEqual(['wrong-endpoint']);
  });

  test('reads .env, lets the shell win, and never repeats a password', async () => {
    const dir = project(SDK, { '.env': '\uFEFFOTEL_EXPORTER_OTLP_ENDPOINT=http://me:hunter2@otel:4317\r\n' });
    const findings = await checkSetup(dir, {});
    expect(findings).toHaveLength(1);
    expect(JSON.stringify(findings)).not.toContain('hunter2');
    expect(await rules(dir, env({ ENDPOINT: 'http://otel:4318' }))).toEqual([]);
  });
});

test('says so when there is nothing to check', async () => {
  const dir = project(
    {},
    { 'package.json': '{"dependencies":{"not-installed":"1"}}', 'empty/a.txt': '', 'bad/package.json': '{' },
  );
  await expect(checkSetup(dir, {})).rejects.toThrow('are not installed');
  await expect(checkSetup(join(dir, 'empty'), {})).rejects.toThrow('has no package.json');
  await expect(checkSetup(join(dir, 'bad'), {})).rejects.toThrow('package.json: the JSON is cut off');
  await expect(checkSetup(join(dir, 'none'), {})).rejects.toThrow('is not a folder');
});

describe('tracing-off', () => {
  const inFile = (text: string) => rules(project(SDK, { '.env': text }));

  test.for([
    'OTEL_SDK_DISABLED=true',
    'OTEL_TRACES_EXPORTER=none',
    'OTEL_TRACES_SAMPLER=always_off',
    'OTEL_TRACES_SAMPLER=traceidratio\nOTEL_TRACES_SAMPLER_ARG=0',
    'OTEL_EXPORTER_OLTP_ENDPOINT=http://localhost:4318',
    'OTEL_SERVICE_NAME=shop\nOTEL_NODE_RESOURCE_DETECTORS=host,process',
  ])('finds %j', async (text) => void expect(await inFile(text)).toEqual(['tracing-off']));

  test.for([
    'OTEL_SDK_DISABLED=false',
    'OTEL_TRACES_SAMPLER=traceidratio\nOTEL_TRACES_SAMPLER_ARG=0.01',
    'OTEL_SERVICE_NAME=shop\nOTEL_NODE_RESOURCE_DETECTORS=env,host',
    'OTEL_PYTHON_LOG_CORRELATION=true',
  ])('is quiet about %j', async (text) => void expect(await inFile(text)).toEqual([]));

  test('names the line', async () => {
    const [finding] = await checkSetup(project(SDK, { '.env': '\nOTEL_SDK_DISABLED=true' }), {});
    expect(finding!.location).toMatchObject({ file: expect.stringMatching(/\.env$/), line: 2 });
  });
});

test.for([
  ['HOST=collector\nOTEL_EXPORTER_OTLP_ENDPOINT=http://${HOST}:4317', ['wrong-endpoint']],
  ['OTEL_EXPORTER_OTLP_ENDPOINT=http://${UNSET}:4317', ['wrong-endpoint']],
  ['OTEL_EXPORTER_OTLP_ENDPOINT=http://collector:${PORT:-4318}', []],
  ['OTEL_EXPORTER_OTLP_ENDPOINT=https://otlp.vendor.example:4317', []],
] as const)('HTTP with %j gives %j', async ([text, expected]) => {
  const env = `OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf\n${text}`;
  expect(await rules(project(SDK, { '.env': env }))).toEqual(expected);
});

test.for([
  { 'package.json': '{"workspaces":["apps/**"]}' },
  { 'package.json': '{"workspaces":{"packages":["apps/*/*"]}}' },
  { 'pnpm-workspace.yaml': "packages: ['apps/shop/*']" },
] as Record<string, string>[])('finds a workspace through %j', async (files) => {
  const workspace = {
    'apps/shop/api/package.json': '{"name":"api"}',
    'apps/shop/api/.env': 'OTEL_SDK_DISABLED=true',
  };
  expect(await checkSetup(project({}, { ...files, ...workspace }), {})).toMatchObject([{ service: 'api' }]);
});

test('says that a pattern found no workspace', async () => {
  const { skipped } = await setupDiagnosisOf(
    project({}, { 'package.json': '{"workspaces":["apps/*"]}' }),
    {},
  );
  expect(skipped.map(({ id }) => id)).toContain('no-workspace');
});

test('Sentry 9 that is given our span processors is no second owner', async () => {
  const source = { 'src/main.js': 'Sentry.init({ openTelemetrySpanProcessors: [batches] });' };
  expect(await rules(project({ ...SDK, '@sentry/node': '9.40.0' }, source))).toEqual([]);
});
