import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { UPSTREAM } from '../src/libraries/catalogue.js';
import { App, PACKAGE, project } from './support/app.js';

const { dependencies } = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));

test('the package depends on exactly the upstream instrumentations that it can load', () => {
  expect(Object.keys(dependencies).filter((name) => name.includes('instrumentation'))).toEqual(
    Object.keys(UPSTREAM).map((name) => `@opentelemetry/instrumentation-${name}`),
  );
});

test('the preload and every Node entry share one bundle, and load no SDK file of their own', async () => {
  const cwd = project({
    'watch.js': `import { registerHooks } from 'node:module';
      registerHooks({ load: (url, context, next) => (console.log(url), next(url, context)) });`,
    'main.js': `import { withSpan } from '@spanlab/telemetry';
      ${['nest', 'next', 'sentry', 'testing'].map((entry) => `import '@spanlab/telemetry/${entry}';`).join('\n')}
      withSpan('work', () => {});`,
  });
  const app = await App.run({
    cwd,
    args: ['--import', './watch.js', '--import', '@spanlab/telemetry/register', 'main.js'],
  });
  const loaded = app.stdout.split('\n');
  expect(app.collector.named('work')).toHaveLength(1);
  expect(loaded.filter((url) => url.endsWith('/dist/chunks/core.js'))).toHaveLength(1);
  expect(
    loaded.filter((url) => /\/telemetry\/dist\/(?:esm|cjs)\/|@opentelemetry\/(?!api\/)/.test(url)),
  ).toEqual([]);
});

test("the bundle comes with the SDK's licence", () => {
  const licences = readFileSync(join(PACKAGE, 'dist/LICENSES.txt'), 'utf8');
  expect(licences).toContain(`@opentelemetry/sdk-trace ${dependencies['@opentelemetry/sdk-trace']}`);
  expect(licences).toContain('Apache License');
});
