import { globSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, WITHOUT_CACHE } from './build.ts';
import { root, run } from './run.js';

type Task = (args: string[]) => Promise<number | undefined>;

const CLI = '@spanlab/cli';

const tool = (command: string, ...args: string[]): Promise<number> => run(command, args, { cwd: root });
const load = (file: string): Promise<unknown> => import(pathToFileURL(join(root, file)).href);

/** Builds `workspace`, and the apps too unless a stack is running from their builds. */
async function buildWithApps(workspace: string): Promise<void> {
  await build([workspace]);
  const { findRunningStack } = (await load('packages/stack/dist/index.js')) as {
    findRunningStack: () => Promise<unknown>;
  };
  if (!(await findRunningStack())) await build(['./apps/*']);
}

async function vitest(projects: string[], args: string[]): Promise<number> {
  await build();
  const chosen = args.some((arg) => arg.startsWith('--project')) ? [] : projects;
  return tool('vitest', 'run', ...chosen.map((name) => `--project=${name}`), ...args);
}

async function buildBackends(names: string[] = []): Promise<number> {
  await build(['@spanlab/stack']);
  return tool('node', 'packages/stack/dist/backends/build.js', ...names);
}

/** One lab runs promtool. Where the tests run, it must not be left out. */
const withPromtool =
  (project: string): Task =>
  async (args) =>
    (await buildBackends(['promtool'])) || vitest([project], args);

/** The npm scripts that are not commands of `spanlab`. */
const TASKS: Record<string, Task> = {
  build: (filters) => build(filters).then(() => 0),
  test: (args) => vitest(['unit', 'e2e', 'system'], args),
  'test:attempts': withPromtool('attempts'),
  'test:labs': withPromtool('labs'),
  'test:install': withPromtool('install'),
  async 'test:matrix'(args) {
    await build(['@spanlab/telemetry', '@spanlab/stack']);
    return tool('vitest', 'run', '--project=matrix', ...args);
  },
  'test:backends': async (args) => (await buildBackends()) || vitest(['backends'], args),
  async 'test:production'(args) {
    await build();
    return tool('vitest', 'run', '--config', 'e2e/production/vitest.config.ts', ...args);
  },
  'backends:build': buildBackends,
  async bench(args) {
    await buildWithApps('@spanlab/bench');
    return tool('node', 'bench/dist/main.js', ...args);
  },
  lint: async (args) => (await tool('eslint', '.', ...args)) || tool('prettier', '--check', '.'),
  format: () => tool('prettier', '--write', '.'),
  async typecheck() {
    await build();
    const workspaces = await tool(
      'turbo',
      'run',
      'typecheck',
      '--only',
      WITHOUT_CACHE,
      '--output-logs=errors-only',
    );
    let code = workspaces;
    for (const project of ['scripts', ...globSync('labs/*/tsconfig.json', { cwd: root })]) {
      code = (await tool('tsc', '-p', project)) || code;
    }
    return code;
  },
};

async function spanlab(name: string, args: string[]): Promise<undefined> {
  const runsLab = args.some((arg) => arg !== '--json') && !args.includes('--restore');
  const runsApps = name === 'start' || (name === 'lab' && runsLab);
  if (runsApps && !args.includes('--help')) await buildWithApps(CLI);
  else await build([CLI]);
  await load('packages/cli/dist/main.js');
}

/** Builds what the task needs, and runs it. Resolves to its exit code, unless it has set that itself. */
export function runTask([name = '', ...args]: string[]): Promise<number | undefined> {
  process.env.PATH = [dirname(process.execPath), join(root, 'node_modules/.bin'), process.env.PATH].join(
    delimiter,
  );
  const task = Object.hasOwn(TASKS, name) ? TASKS[name] : undefined;
  return task ? task(args) : spanlab(name, args);
}
