import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import { afterAll, vi } from 'vitest';
import { Collector } from './collector.js';

export const PACKAGE = fileURLToPath(new URL('../..', import.meta.url));
export const PRELOAD = ['--import', '@spanlab/telemetry/register'];

const children: ChildProcess[] = [];
const folders: string[] = [];

afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function temporaryFolder(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'telemetry-test-'));
  folders.push(folder);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** A new project, named `shop`, that can load whatever the workspace has installed. */
export function project(files: Record<string, string>, dependencies: string[] = []): string {
  const versions = Object.fromEntries(dependencies.map((name) => [name, '*']));
  const manifest = JSON.stringify({ name: 'shop', version: '1.2.3', type: 'module', dependencies: versions });
  const inProject = Object.entries({ 'package.json': manifest, ...files }).map(([name, text]) => [
    `app/${name}`,
    text,
  ]);
  const folder = temporaryFolder(Object.fromEntries(inProject));
  symlinkSync(join(PACKAGE, '../../node_modules'), join(folder, 'node_modules'), 'junction');
  return join(folder, 'app');
}

/** One of the programs in test/apps, as JavaScript. */
export function fixture(name: string, format: 'esm' | 'cjs' = 'esm'): string {
  return transformSync(readFileSync(join(PACKAGE, 'test/apps', name), 'utf8'), {
    loader: 'ts',
    format,
    target: 'node22',
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
  }).code;
}

export interface AppOptions {
  /** The text of main.js, in a new project. */
  code?: string;
  cwd?: string;
  args?: string[];
  env?: Record<string, string | undefined>;
  collector?: Collector;
}

/** A real process under the preload, exporting to a collector of its own. */
export class App {
  stdout = '';
  stderr = '';
  readonly ended: Promise<number | string>;

  static async start(options: AppOptions): Promise<App> {
    const collector = options.collector ?? (await Collector.start());
    const child = spawn(process.execPath, options.args ?? [...PRELOAD, 'main.js'], {
      cwd: options.cwd ?? project({ 'main.js': options.code ?? '' }),
      env: {
        PATH: process.env.PATH,
        OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
        OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
        // Patient, because tests share a busy machine.
        TELEMETRY_FLUSH_TIMEOUT_MS: '60000',
        ...options.env,
      },
    });
    children.push(child);
    return new App(child, collector);
  }

  /** Runs a program to its end, which must be a clean one. */
  static async run(options: AppOptions): Promise<App> {
    const app = await App.start(options);
    const outcome = await app.ended;
    if (outcome !== 0) throw new Error(`The app ended with ${outcome}:\n${app.stderr}`);
    return app;
  }

  constructor(
    readonly child: ChildProcess,
    readonly collector: Collector,
  ) {
    child.stdout!.on('data', (chunk) => (this.stdout += chunk));
    child.stderr!.on('data', (chunk) => (this.stderr += chunk));
    this.ended = once(child, 'close').then(([code, signal]) => code ?? signal);
  }

  async printed(pattern: RegExp): Promise<RegExpExecArray> {
    const look = () => {
      const match = pattern.exec(this.stdout + this.stderr);
      if (!match) throw new Error(`The app has not printed ${pattern}:\n${this.stdout}${this.stderr}`);
      return match;
    };
    return vi.waitFor(look, { timeout: 100_000, interval: 20 });
  }

  /** The address of a server that prints `port N`. */
  async url(): Promise<string> {
    return `http://127.0.0.1:${(await this.printed(/port (\d+)\s/))[1]}`;
  }

  /** Calls the server in a trace of its own. */
  async call(path: string, init: RequestInit = {}) {
    const traceId = randomBytes(16).toString('hex');
    const headers = { traceparent: `00-${traceId}-00f067aa0ba902b7-01`, ...init.headers };
    const response = await fetch((await this.url()) + path, { ...init, headers });
    return { traceId, status: response.status, headers: response.headers, text: await response.text() };
  }

  /** Ends the app, which flushes it. */
  stop(): Promise<number | string> {
    this.child.kill('SIGTERM');
    return this.ended;
  }

  /** What telemetry said, apart from its start-up line. */
  get warnings(): string[] {
    return this.stderr
      .split('\n')
      .filter((line) => line.startsWith('[telemetry]') && !line.includes('; sampling '));
  }

  /** The JSON lines on standard output. */
  get lines(): any[] {
    return this.stdout.split('\n').flatMap((line) => (line.startsWith('{"') ? [JSON.parse(line)] : []));
  }
}
