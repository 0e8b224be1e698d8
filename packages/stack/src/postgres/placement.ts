import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import {
  chmod,
  chown,
  cp,
  mkdir,
  mkdtemp,
  readFile,
  readlink,
  realpath,
  rename,
  rm,
  symlink,
} from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { StackError } from '../errors.js';

/** Root's data and programs go here when an unprivileged user cannot reach the checkout. */
const REACHABLE = '/var/lib/spanlab';

export interface Account {
  uid: number;
  gid: number;
}

interface Placement {
  /** Holds `bin`, `lib` and `share`. */
  home: string;
  /** Belongs to the account that runs the server. */
  dir: string;
  account?: Account;
}

/**
 * Decides who runs PostgreSQL, and from where. It refuses to run as root, so root hands it to `postgres` or
 * `nobody`. Where that user cannot get in, as under /root, `dir` becomes a link to a folder that it can reach:
 * opening up the folders above the checkout would expose more than the database.
 */
export async function placePostgres(home: string, dir: string): Promise<Placement> {
  await mkdir(dirname(dir), { recursive: true });
  if (process.getuid?.() !== 0) {
    await mkdir(dir, { recursive: true, mode: 0o700 });
    return { home, dir };
  }
  const account = unprivilegedAccount();
  if (!existsSync(dir)) {
    await rm(dir, { force: true }); // A link whose target is gone.
    if (canEnter(account, await realpath(dirname(dir)))) await mkdir(dir, { mode: 0o700 });
    else await symlink(await reachableFolder('data-'), dir);
  }
  const real = await realpath(dir);
  await chown(real, account.uid, account.gid);
  if (!canEnter(account, real)) {
    throw new StackError(
      `PostgreSQL runs as user ${account.uid}, who cannot reach ${real}. Allow that, or run "npm run reset".`,
    );
  }
  const usable = canEnter(account, join(home, 'bin', 'postgres'));
  return { home: usable ? home : await reachableCopy(home), dir: real, account };
}

/** Deletes what `placePostgres` made for `dir`, wherever it went. */
export async function removePostgresData(dir: string): Promise<void> {
  const target = await readlink(dir).catch(() => undefined);
  if (target && dirname(target) === REACHABLE) await rm(target, { recursive: true, force: true });
  await rm(dir, { recursive: true, force: true });
}

function unprivilegedAccount(): Account {
  for (const name of ['postgres', 'nobody']) {
    const id = (flag: string): number => Number(execFileSync('id', [flag, name], { stdio: 'pipe' }));
    try {
      const account = { uid: id('-u'), gid: id('-g') };
      // On macOS, the id of `nobody` is outside the range that spawn accepts.
      if (account.uid > 0 && account.uid < 2 ** 31) return account;
    } catch {
      // No such user.
    }
  }
  // initdb needs an id that has a name. This is `daemon` on Linux and on macOS.
  return { uid: 1, gid: 1 };
}

function canEnter(account: Account, path: string): boolean {
  return spawnSync('/bin/sh', ['-c', 'test -x "$0"', path], { ...account, cwd: '/' }).status === 0;
}

async function reachableFolder(prefix: string): Promise<string> {
  await mkdir(REACHABLE, { recursive: true });
  await chmod(REACHABLE, 0o755);
  return mkdtemp(join(REACHABLE, prefix));
}

async function reachableCopy(home: string): Promise<string> {
  const { version } = JSON.parse(await readFile(join(home, '../package.json'), 'utf8')) as {
    version: string;
  };
  const copy = join(REACHABLE, `postgres-${version}`);
  if (existsSync(copy)) return copy;
  const draft = await reachableFolder('draft-');
  try {
    await cp(home, draft, { recursive: true, verbatimSymlinks: true });
    execFileSync('chmod', ['-R', 'a+rX', draft]);
    await rename(draft, copy);
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    if (!existsSync(copy)) throw error; // Else another stack made it first.
  }
  return copy;
}
