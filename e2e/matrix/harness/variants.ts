import { join } from 'node:path';
import { buildSync, type BuildOptions } from 'esbuild';
import { beforeAll } from 'vitest';
import { PRELOAD, type Stack, type StartOptions } from './stack.js';

/** The stack's main.js as CommonJS, which loads the other build of a package that has two. */
export function asCommonJs(stack: Stack): StartOptions {
  beforeAll(() => build(stack, 'main.js', 'main.cjs', { packages: 'external' }));
  return { args: ['--require', '@spanlab/telemetry/register', 'main.cjs'] };
}

/** The stack's app with its framework copied in, where no hook on loading can see it. */
export function asBundle(stack: Stack, entry = 'main.js'): StartOptions {
  beforeAll(() => build(stack, entry, 'bundle.cjs', { external: ['pg', 'pino'] }));
  return { args: [...PRELOAD, 'bundle.cjs'] };
}

function build({ cwd }: Stack, entry: string, file: string, options: BuildOptions): void {
  const files = { entryPoints: [join(cwd, entry)], outfile: join(cwd, file) };
  buildSync({ ...files, ...options, bundle: true, platform: 'node', logLevel: 'error' });
}
