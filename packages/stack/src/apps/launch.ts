import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { StackError } from '../errors.js';
import { repoRoot } from '../paths.js';
import type { ChildOptions } from '../processes/child.js';
import type { AppName, Environment, StackInfo, StackOptions } from '../types.js';
import { APPS } from './catalogue.js';

// Left alone, V8 keeps doubling a busy process's young generation for minutes, and seven processes add up.
const HEAP_FLAGS = ['--max-semi-space-size=16'];
// A page's garbage outlives the young generation, and V8 would let it pile up to five times what is live.
// After a few hundred pages, V8's middle compiler takes about 30 MB of scratch memory that the process then keeps.
const WEB_HEAP_FLAGS = [...HEAP_FLAGS, '--heap-growing-percent=30', '--no-maglev'];

/** How to run an app's build. Refuses an app that has none. */
export function appCommand(
  app: AppName,
  host: string,
  dev: boolean,
): Pick<ChildOptions, 'command' | 'args' | 'cwd'> {
  const command = process.execPath;
  const folder = join(repoRoot, 'apps', app);
  if (app === 'web' && dev) {
    const next = createRequire(join(folder, 'package.json')).resolve('next/dist/bin/next');
    return { command, args: [...preloadsOf(app), next, 'dev', '--hostname', host], cwd: folder };
  }
  const entry = join(folder, app === 'web' ? '.next/standalone/apps/web/server.js' : 'dist/main.js');
  if (!existsSync(entry)) throw new StackError(`${app} is not built. Run "npm run build".`);
  const heap = app === 'web' ? WEB_HEAP_FLAGS : HEAP_FLAGS;
  return { command, args: [...heap, ...preloadsOf(app), entry], cwd: repoRoot };
}

/** The workshop puts the labs into the shop from outside. The shop also runs without it. */
function preloadsOf(app: AppName): string[] {
  if (app !== 'web' && !APPS[app].preload) return [];
  const workshop = join(
    repoRoot,
    app === 'web' ? 'packages/labs/dist/switching/web.mjs' : 'apps/workshop/dist/preload.js',
  );
  return [
    ...(APPS[app].preload ? ['@spanlab/telemetry/register'] : []),
    ...(existsSync(workshop) ? [pathToFileURL(workshop).href] : []),
  ].flatMap((module) => ['--import', module]);
}

/** The settings that every app gets. Each reads the ones that it knows. */
export function sharedEnvironment(
  info: StackInfo,
  sessionSecret: string,
  options: StackOptions,
): Environment {
  const { urls } = info;
  const { seed, freePorts } = options;
  const defaults = {
    OTEL_EXPORTER_OTLP_ENDPOINT: urls.inspector,
    OTEL_METRIC_EXPORT_INTERVAL: '5000',
    OTEL_BSP_SCHEDULE_DELAY: '500',
    OTEL_BLRP_SCHEDULE_DELAY: '500',
    OTEL_NODE_RESOURCE_DETECTORS: 'host,process',
    SENTRY_DSN: `http://spanlab@${new URL(urls.inspector).host}/1`,
  };
  const shell = Object.entries(process.env).filter(([name]) => /^(OTEL|SENTRY)_/.test(name));
  return {
    // What the shell says about telemetry is for the user's own stack, and would send a private one's elsewhere.
    ...(freePorts ? Object.fromEntries(shell.map(([name]) => [name, undefined])) : {}),
    ...defaults,
    ...(freePorts ? {} : Object.fromEntries(shell)),
    ...Object.fromEntries(Object.entries(urls).map(([app, url]) => [`${app.toUpperCase()}_URL`, url])),
    ...(seed && { SEED_PLAYERS: String(seed.players), SEED_ITEMS: String(seed.items) }),
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    CHECKPOINT_DISABLE: '1',
    // Tells web and the lab server that a room reaches them. It moves no listener.
    SPANLAB_BIND: options.share ? '0.0.0.0' : '127.0.0.1',
    LAB_KEY: info.labKey,
    SESSION_SECRET: sessionSecret,
  };
}
