import { once } from 'node:events';
import { globSync, statSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { manifestFile } from '@spanlab/labs';
import { repoRoot, spawnChild, type AppName, type Stack } from '@spanlab/stack';

/** An editor's save is several events, and a checkout is many files. */
const SETTLE_MS = 200;

/** Rebuilds after each edit, and restarts the apps whose build changed. Next reloads web by itself. */
export async function reloadOnEdit(stack: Stack, signal: AbortSignal): Promise<void> {
  const apps = (Object.keys(stack.urls) as AppName[]).filter((app) => app !== 'web');
  const changedAt = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const builtAt = (app: AppName): number =>
    Math.max(
      changedAt(join(repoRoot, 'apps', app, 'dist/main.js')),
      app === 'inspector' ? 0 : changedAt(manifestFile),
    );
  const running = new Map<AppName, number>(apps.map((app) => [app, builtAt(app)]));

  async function restart(app: AppName): Promise<void> {
    running.set(app, builtAt(app));
    await stack.restart(app).then(
      () => console.error(`${app} is reloaded.`),
      (error: Error) => signal.aborted || console.error(error.message),
    );
  }

  let edited = true; // Nothing watched while the stack started.
  const folders = [
    ...globSync(['packages/*/src', 'labs'], { cwd: repoRoot }),
    ...apps.map((app) => `apps/${app}/src`),
  ];
  for (const folder of folders) {
    watch(join(repoRoot, folder), { recursive: true, signal }, (_event, file) => {
      // The build itself writes Prisma's client there.
      if (!file?.startsWith('generated')) edited = true;
    }).on('error', (error) => console.error(`Cannot watch ${folder}: ${error.message}`));
  }

  const stopRequested = once(signal, 'abort');
  while (!signal.aborted) {
    const due = edited;
    edited = false;
    await sleep(SETTLE_MS);
    if (!due || !(await rebuild(apps, signal))) continue;
    const changed = apps.filter((app) => builtAt(app) !== running.get(app));
    await Promise.race([Promise.all(changed.map(restart)), stopRequested]);
  }
}

async function rebuild(apps: AppName[], signal: AbortSignal): Promise<boolean> {
  const args = [join(repoRoot, 'scripts/spanlab.js'), 'build', ...apps.map((app) => `@spanlab/${app}`)];
  const build = spawnChild({ name: 'the build', command: process.execPath, args });
  const abandon = (): void => void build.stop();
  signal.addEventListener('abort', abandon);
  const { code } = await build.exited;
  signal.removeEventListener('abort', abandon);
  if (code !== 0 && !signal.aborted)
    console.error(`${build.output().trim()}\nThe apps keep running as they were.`);
  return code === 0;
}
