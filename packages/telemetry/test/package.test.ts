import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { App, PACKAGE, PRELOAD, temporaryFolder } from './support/app.js';
import { checkNestModuleApp } from './support/nest-module.js';

const INSTALLING = 900_000;
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts'];
/** npm tells its children where the workspace is, and these folders must know nothing of it. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:package|lifecycle|config_(?:local_prefix|workspace))/.test(name),
  ),
);

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  });
  return stdout;
}

let copy: string;
let tarball: string;
const tool = (name: string) => join(copy, 'node_modules/.bin', name);

beforeAll(async () => {
  copy = temporaryFolder();
  cpSync(PACKAGE, copy, {
    recursive: true,
    filter: (path) => !/^(?:node_modules|dist|\.next|\.turbo)$/.test(basename(path)),
  });
  await run(copy, 'npm', ...INSTALL);
  tarball = join(copy, (await run(copy, 'npm', 'pack', '--silent')).trim());
}, INSTALLING);

test(
  'the folder builds and packs alone, and the tarball passes publint and attw',
  { timeout: INSTALLING },
  async () => {
    expect(await run(copy, tool('publint'), '--strict', tarball)).toContain('All good');
    expect(await run(copy, tool('attw'), '--no-definitely-typed', tarball)).toContain('No problems found');
  },
);

describe.each([11, 12])('installed in a new Nest %i app', (major) => {
  let cwd: string;

  beforeAll(async () => {
    cwd = temporaryFolder({ 'package.json': '{ "name": "shop", "private": true }' });
    const nest = ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@${major}`);
    await run(cwd, 'npm', ...INSTALL, tarball, ...nest, 'reflect-metadata', 'rxjs', '@types/node@24');
    const files = ['nest-module.cts', 'nest-module.mts', 'nest-plain.cts'];
    for (const file of files)
      writeFileSync(join(cwd, file), readFileSync(join(PACKAGE, 'test/apps', file.replace(/\..ts/, '.ts'))));
    const flags =
      '--module nodenext --target es2023 --strict --skipLibCheck --types node --experimentalDecorators --emitDecoratorMetadata';
    await run(cwd, tool('tsc'), ...flags.split(' '), ...files);
  }, INSTALLING);

  test('it brings one @opentelemetry/api and no other framework', async () => {
    expect(
      (await run(cwd, 'npm', 'ls', '--all', '--parseable', '@opentelemetry/api')).trim().split('\n'),
    ).toHaveLength(1);
    expect(
      ['next', '@sentry', 'react'].filter((name) => existsSync(join(cwd, 'node_modules', name))),
    ).toEqual([]);
  });

  test.each(['nest-module.cjs', 'nest-module.mjs'])('%s gives a full trace', async (file) => {
    await checkNestModuleApp(await App.start({ cwd, args: [...PRELOAD, file] }));
  });

  test('the preload alone finds the exception behind a 500', async () => {
    // Nest 11 can run where `require` takes no ES modules, as under Jest. That loads our CommonJS build.
    const flags = major === 11 ? ['--no-experimental-require-module'] : [];
    const app = await App.start({
      cwd,
      args: [...flags, '--require', '@spanlab/telemetry/register', 'nest-plain.cjs'],
    });
    await app.call('/api/items/broken');
    await app.stop();
    expect(app.collector.span('GET /api/items/:id').events).toMatchObject([
      { attributes: { 'exception.message': 'no price' } },
    ]);
    expect(app.warnings).toEqual([]);
  });
});
