import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { App, PACKAGE, temporaryFolder } from './support/app.js';

const INSTALLED = join(PACKAGE, '../../node_modules');

/** A project whose install went wrong: it has this package, and only these others. */
function brokenInstall(links: Record<string, string>): string {
  const cwd = temporaryFolder({ 'main.cjs': `console.log('started')` });
  for (const part of ['package.json', 'dist'])
    cpSync(join(PACKAGE, part), join(cwd, 'node_modules/@spanlab/telemetry', part), { recursive: true });
  mkdirSync(join(cwd, 'node_modules/@opentelemetry'));
  for (const [name, target] of Object.entries(links))
    symlinkSync(join(INSTALLED, target), join(cwd, 'node_modules', name));
  return cwd;
}

const others = readdirSync(join(INSTALLED, '@opentelemetry')).map((name) => `@opentelemetry/${name}`);
const ALL = Object.fromEntries([...others, 'pino'].map((name) => [name, name]));

describe.each(['--import', '--require'])('under %s', (flag) => {
  test.each([
    ['no dependencies', {}],
    ['an API that is too old in place of ours', { ...ALL, '@opentelemetry/api': 'otel-api-1.9' }],
  ])('an install with %s is told in one line, and the app starts', async (_with, links) => {
    const app = await App.run({
      cwd: brokenInstall(links),
      args: [flag, '@spanlab/telemetry/register', 'main.cjs'],
    });
    expect(app.stdout).toBe('started\n');
    expect(app.stderr).toMatch(/^\[telemetry\] .*@opentelemetry.*(?:Reinstall|Remove the override).*\n$/);
  });
});

test('--import works where Node may not require ES modules', async () => {
  const app = await App.run({
    code: `import { withSpan } from '@spanlab/telemetry'; withSpan('work', () => {});`,
    args: ['--no-experimental-require-module', '--import', '@spanlab/telemetry/register', 'main.js'],
  });
  expect(app.collector.named('work')).toHaveLength(1);
});

test('what our code throws in a hook is counted, and told once', async () => {
  const app = await App.run({
    code: `import { channel } from 'node:diagnostics_channel';
      for (let n = 0; n < 3; n++) channel('undici:request:create').publish({});
      console.log('survived');`,
  });
  expect(app.stdout).toBe('survived\n');
  expect(app.warnings).toEqual([
    expect.stringMatching(/undici:request:create failed, and the app carries on: "TypeError.* at /),
  ]);
  expect(app.collector.points('telemetry.faults')).toMatchObject([{ value: 3 }]);
});
