import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run } from './run.js';

/** Debian's rabbitmq-server on PATH is a wrapper that uses the system's account and folders. */
const FOLDERS = ['/usr/lib/rabbitmq/bin', ...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];

let installing: Promise<unknown> = Promise.resolve();

/** The path of a program. If it is missing, installs its Debian package where that needs no password. */
export async function debianProgram(program: string, debian: string, homebrew: string): Promise<string> {
  const find = () => FOLDERS.map((folder) => join(folder, program)).find((path) => existsSync(path));
  if (find()) return find()!;
  // apt allows one install at a time.
  const attempt = installing.then(() => aptInstall(debian)).catch((error: Error) => error.message);
  installing = attempt;
  const failure = await attempt;
  if (find()) return find()!;
  throw new Error(
    `This stack needs ${program}, which is not installed. On Debian or Ubuntu run "sudo apt-get install ${debian}"; ` +
      `on macOS, "brew install ${homebrew}". ${failure ?? ''}`,
  );
}

async function aptInstall(name: string): Promise<undefined> {
  if (!existsSync('/usr/bin/apt-get')) return;
  console.error(`Installing Debian's ${name}`);
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '--non-interactive'];
  const apt = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  await run('/', [...apt, 'update']);
  await run('/', [...apt, 'install', '-y', '--no-install-recommends', name]);
}
