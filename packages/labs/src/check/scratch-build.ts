import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { copyFile, cp, mkdir, mkdtemp, readFile, rm, symlink } from 'node:fs/promises';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Lab, LabContext } from '../lab.js';
import { appSourceDir, repositoryRoot } from '../repository.js';

const NOT_SOURCE = new Set(['node_modules', 'dist', '.next', '.turbo']);

/**
 * Builds a copy of the lab's app with `file` as its broken file, and leaves the checkout and a running stack alone.
 * The copy sits as deep as the app does, so its relative paths and its imports resolve as they do there.
 */
export async function buildInScratch(
  lab: Lab,
  file: string,
  context: LabContext,
): Promise<{ dir: string; errors?: string }> {
  const source = appSourceDir(lab.pair.app);
  await mkdir(path.join(repositoryRoot, '.spanlab'), { recursive: true });
  const dir = await mkdtemp(path.join(repositoryRoot, '.spanlab', 'check-'));
  context.defer(() => rm(dir, { recursive: true, force: true, maxRetries: 3 }));

  await cp(source, dir, { recursive: true, filter: (from) => !NOT_SOURCE.has(path.relative(source, from)) });
  await copyFile(file, path.join(dir, lab.pair.broken));
  const ownModules = path.join(source, 'node_modules');
  if (existsSync(ownModules)) await symlink(ownModules, path.join(dir, 'node_modules'));

  return { dir, errors: await runBuildScript(dir, context.signal) };
}

/** Resolves to the build's output when it fails. */
async function runBuildScript(dir: string, signal: AbortSignal): Promise<string | undefined> {
  const manifest = await readFile(path.join(dir, 'package.json'), 'utf8');
  const { scripts } = JSON.parse(manifest) as { scripts: { build: string } };
  const programs = [dir, repositoryRoot].map((folder) => path.join(folder, 'node_modules/.bin'));
  signal.throwIfAborted();

  // A group of its own, so that an abort reaches the compiler as well as the shell.
  const build = spawn('sh', ['-c', scripts.build], {
    cwd: dir,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: {
      ...process.env,
      PATH: [...programs, path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
      NODE_ENV: undefined,
      NEXT_TELEMETRY_DISABLED: '1',
      CHECKPOINT_DISABLE: '1',
    },
  });
  let output = '';
  const keep = (text: string): void => void (output = (output + text).slice(-8000));
  build.stdout.setEncoding('utf8').on('data', keep);
  build.stderr.setEncoding('utf8').on('data', keep);

  const kill = (): void => {
    if (build.pid && build.exitCode === null) process.kill(-build.pid, 'SIGKILL');
  };
  signal.addEventListener('abort', kill);
  const [code] = await once(build, 'close').finally(() => signal.removeEventListener('abort', kill));
  signal.throwIfAborted();
  return code === 0 ? undefined : stripVTControlCharacters(output).trim();
}
