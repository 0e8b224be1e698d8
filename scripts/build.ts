import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, SetupError, step } from './run.js';

interface Task {
  package: string;
  directory: string;
  /** Covers its sources, its settings and all that it depends on. */
  hash: string;
  command: string;
}

/** Nothing is written to Turbo's cache, which would unpack every build again on each run, under running servers. */
export const WITHOUT_CACHE = '--cache=local:r';

const COMPILE_LABS = 'packages/labs/dist/compile/main.js';

/**
 * Builds the workspaces that changed since their last build, and touches no other.
 *
 * @param filters Turbo's `--filter` values. Default: every workspace.
 */
export async function build(filters: string[] = []): Promise<void> {
  const tasks = plan(filters);
  await buildWorkspaces(tasks.filter((task) => !isCurrent(task)));
  // `labs/` is no workspace: a mistake in it must fail no build, and it may be deleted.
  if (tasks.some((task) => task.package === '@spanlab/labs')) {
    await step('The labs could not be compiled: see the error above.', process.execPath, [COMPILE_LABS]);
  }
}

async function buildWorkspaces(due: Task[]): Promise<void> {
  if (due.length === 0) return;

  const names = due.map((task) => task.package.replace('@spanlab/', ''));
  console.error(`Building ${names.join(', ')}${names.includes('web') ? '. This takes a minute or so' : ''}.`);
  for (const task of due) rmSync(stampOf(task), { force: true });
  await step(
    'The build failed: see the error above.',
    'turbo',
    [
      'run',
      'build',
      '--only',
      WITHOUT_CACHE,
      '--output-logs=errors-only',
      ...due.map(({ package: name }) => `--filter=${name}`),
    ],
    { NODE_ENV: undefined },
  );
  for (const task of due) writeFileSync(stampOf(task), task.hash);
}

function plan(filters: string[]): Task[] {
  const args = [
    'run',
    'build',
    '--dry=json',
    WITHOUT_CACHE,
    ...filters.map((filter) => `--filter=${filter}`),
  ];
  try {
    const json = execFileSync('turbo', args, {
      cwd: root,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: Infinity,
    });
    return (JSON.parse(json) as { tasks: Task[] }).tasks.filter(({ command }) => command !== '<NONEXISTENT>');
  } catch (error) {
    throw new SetupError(`Turbo cannot plan the build. ${(error as Error).message}`);
  }
}

function outputOf(task: Task): string {
  return join(root, task.directory, task.package === '@spanlab/web' ? '.next/standalone' : 'dist');
}

/** Inside the output, so that deleting a build deletes the claim that it is current. */
function stampOf(task: Task): string {
  return join(outputOf(task), '.built-from');
}

function isCurrent(task: Task): boolean {
  const stamp = statSync(stampOf(task), { throwIfNoEntry: false });
  if (!stamp || readFileSync(stampOf(task), 'utf8') !== task.hash) return false;
  // A later file means that someone ran the compiler by hand, on sources that may since have been put back.
  const files = readdirSync(outputOf(task)).map((name) => statSync(join(outputOf(task), name)));
  return files.every((file) => !file.isFile() || file.mtimeMs <= stamp.mtimeMs);
}
