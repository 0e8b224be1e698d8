import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { outline, PRELOAD, useStack } from '../../harness/stack.js';
import { expectFullTrace, TREE } from '../pnpm/full-trace.js';

const stack = useStack(import.meta.dirname);
const REQUIRE = ['--require', '@spanlab/telemetry/register'];

/** The app in TypeScript, in the usual shape: imports with no extension, and an enum, which Node cannot run itself. */
beforeAll(() => {
  for (const type of ['commonjs', 'module']) {
    const files = {
      'package.json': JSON.stringify({ type }),
      'tsconfig.json': JSON.stringify({
        compilerOptions: { module: 'commonjs', target: 'es2022', esModuleInterop: true },
        'ts-node': { transpileOnly: true },
      }),
      'server.ts': readFileSync(join(stack.cwd, 'main.js')),
      'main.ts': "import './server';\nexport enum Plan { Free }",
    };
    mkdirSync(join(stack.cwd, type));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(stack.cwd, type, name), text);
  }
});

const TS_NODE = ['node_modules/ts-node/dist/bin.js', 'commonjs/main.ts'];
const TS_NODE_HOOK = ['--require', 'ts-node/register', 'commonjs/main.ts'];

test.each([
  ['the ts-node command, with --require', [...REQUIRE, ...TS_NODE]],
  ['the ts-node command, with --import', [...PRELOAD, ...TS_NODE]],
  ['ts-node/register, with --require', [...REQUIRE, ...TS_NODE_HOOK]],
  ['ts-node/register, with --import', [...PRELOAD, ...TS_NODE_HOOK]],
  ['tsx after the preload, on an ES module', [...PRELOAD, '--import', 'tsx', 'module/main.ts']],
  ['tsx before the preload, on CommonJS', ['--import', 'tsx', ...PRELOAD, 'commonjs/main.ts']],
  ['the tsx command', ['node_modules/tsx/dist/cli.mjs', ...PRELOAD, 'module/main.ts']],
])('%s gives a full trace', async (_launcher, args) => {
  await expectFullTrace(await stack.start({ args, env: { TS_NODE_PROJECT: 'commonjs/tsconfig.json' } }));
});

test('each worker of a cluster exports its own requests, under its own instance id', async () => {
  const app = await stack.start({ args: [...PRELOAD, 'cluster.js'] });
  await app.printed(/all listening/);
  const calls = [];
  for (let n = 0; n < 4; n++) calls.push(await app.call('/items/7', { headers: { connection: 'close' } }));
  await app.stop();

  const traces = calls.map(({ traceId }) => app.collector.trace(traceId));
  expect(traces.map(outline)).toEqual(calls.map(() => TREE));
  expect(new Set(traces.flat().map(({ resource }) => resource['service.instance.id'])).size).toBe(2);
  expect(app.warnings).toEqual([]);
});
