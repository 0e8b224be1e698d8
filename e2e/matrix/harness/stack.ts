import { spawn, type ChildProcess } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, inject } from 'vitest';
import { App, PRELOAD } from '../../../packages/telemetry/test/support/app.js';
import { Collector } from '../../../packages/telemetry/test/support/collector.js';
import { install } from './install.js';
import { readManifest, STACKS } from './manifest.js';
import { NO_USAGE_REPORTS, run, type Environment } from './run.js';
import { VARIABLES, type ServerName } from './servers.js';

export { App, Collector, PRELOAD };
export { outline, type Span } from '../../../packages/telemetry/test/support/otlp.js';

export interface StartOptions {
  /** Node's arguments. Default: the preload and main.js. */
  args?: string[];
  env?: Environment;
  /** A program in the app's folder, such as node_modules/.bin/tsx. Default: the Node that runs the tests. */
  command?: string;
  collector?: Collector;
}

export interface Stack {
  /** The installed app: a private copy, deleted after the test file. */
  readonly cwd: string;
  /** The URLs of its servers. Every process of the stack gets them. */
  readonly env: Record<string, string>;
  /** Starts the app, exporting OTLP to `app.collector`. */
  start(options?: StartOptions): Promise<App>;
  /** Runs a command such as a build in the app's folder, with its node_modules/.bin on PATH. */
  run(...command: string[]): Promise<string>;
}

class StackApp extends App {
  /** Does not wait for a server that has crashed at its start. */
  override url(): Promise<string> {
    const crashed = this.ended.then((outcome) => {
      throw new Error(`The app has ended with ${outcome}:\n${this.stdout}${this.stderr}`);
    });
    return Promise.race([super.url(), crashed]);
  }
}

/** Installs the stack in `folder` before the file's tests, and starts the servers that it names. */
export function useStack(folder: string): Stack {
  const manifest = readManifest(folder);
  const { folder: runFolder, packed, serversUrl } = inject('matrix');
  const cwd = join(runFolder, `${basename(folder)}-${crypto.randomUUID().slice(0, 8)}`);
  const env: Record<string, string> = {};
  const children: ChildProcess[] = [];

  async function askFor(server: ServerName) {
    const response = await fetch(`${serversUrl}/${server}`);
    if (!response.ok) throw new Error(await response.text());
    env[VARIABLES[server]] = await response.text();
  }

  beforeAll(async () => {
    await Promise.all([install(manifest, packed, cwd), ...(manifest.matrix.servers ?? []).map(askFor)]);
    for (const source of [...(manifest.matrix.include ?? []).map((name) => join(STACKS, name)), folder]) {
      const filter = (file: string) => file !== join(source, 'package.json') && !file.endsWith('.test.ts');
      cpSync(source, cwd, { recursive: true, filter });
    }
  });

  afterAll(() => {
    for (const child of children) child.kill('SIGKILL');
    rmSync(cwd, { recursive: true, force: true, maxRetries: 3 });
  });

  return {
    cwd,
    env,
    run: (...command) => run(cwd, command, env),
    async start({ args = [...PRELOAD, 'main.js'], command, ...options } = {}) {
      const collector = options.collector ?? (await Collector.start());
      const child = spawn(command ? join(cwd, command) : process.execPath, args, {
        cwd,
        env: {
          PATH: process.env.PATH,
          ...NO_USAGE_REPORTS,
          OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
          OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
          // For a stack that starts an upstream SDK, whose other detectors call cloud metadata addresses.
          OTEL_NODE_RESOURCE_DETECTORS: 'host,process',
          // Patient, because tests share a busy machine.
          TELEMETRY_FLUSH_TIMEOUT_MS: '60000',
          ...env,
          ...options.env,
        },
      });
      children.push(child);
      return new StackApp(child, collector);
    },
  };
}
