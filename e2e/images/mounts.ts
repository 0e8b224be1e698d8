import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { repoRoot } from '@spanlab/stack';
import type { readComposeServices } from '@spanlab/stack/backends';
import { convertToCrlf } from '../support/crlf.ts';
import { WORKDIR, type Image } from './replay.ts';

export type Service = Awaited<ReturnType<typeof readComposeServices>>[string];

const NOBODY = 65_534;

/** Root may write anywhere, so it gives way to a user who owns nothing. Anyone else stays, and loses the write bits. */
export const containerUser = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;

export const setWritable = (path: string, writable: boolean) =>
  void execFileSync('chmod', ['-R', writable ? 'u+w' : 'a-w', path]);

function giveToUser(folder: string) {
  chmodSync(folder, 0o755);
  if (containerUser) chownSync(folder, containerUser.uid, containerUser.gid);
}

/** Several services mount this volume, from two images, so it lies outside both. */
const SECRETS = { volume: 'secrets', target: `${WORKDIR}/.secrets` };

/** Where a path in a service's container is on this machine. */
export function hostPath(path: string, { volumes = [] }: Service, image: Image, scratch: string): string {
  const hasSecrets = volumes.some((volume) => volume.startsWith(`${SECRETS.volume}:${SECRETS.target}`));
  if (hasSecrets && path.startsWith(`${SECRETS.target}/`))
    return join(scratch, SECRETS.volume, relative(SECRETS.target, path));
  return path.startsWith(`${WORKDIR}/`) ? image.dir + path.slice(WORKDIR.length) : path;
}

/**
 * Does to the image's folder what a service's `read_only`, `volumes` and `tmpfs` do to its container, and returns
 * what stands for /tmp. A mounted folder is a copy of the checkout's, so that a test can edit it.
 */
export function mount(name: string, service: Service, image: Image, scratch: string): string {
  const { read_only, volumes = [], tmpfs = [] } = service;
  const refuse = (what: string) => new Error(`Cannot replay ${what} of ${name}.`);
  if (!read_only) throw refuse('the writable files');

  const secrets = join(scratch, SECRETS.volume);
  if (!existsSync(secrets)) mkdirSync(secrets, { mode: 0o555 });
  const writesSecrets = volumes.includes(`${SECRETS.volume}:${SECRETS.target}`);
  if (writesSecrets && image.usersOwn.includes(join(image.dir, relative(WORKDIR, SECRETS.target))))
    giveToUser(secrets);

  const own = volumes.filter((volume) => !volume.startsWith(`${SECRETS.volume}:`));
  const mounts = own.map((volume) => {
    const [source, target, options = ''] = volume.split(':') as [string, string, string?];
    const isBind = source.startsWith('.');
    if (!target.startsWith(`${WORKDIR}/`) || isBind !== options.split(',').includes('ro'))
      throw refuse(`the mount ${volume}`);
    return { source, isBind, folder: join(image.dir, relative(WORKDIR, target)) };
  });
  for (const { source, folder } of mounts.filter(({ isBind }) => isBind)) {
    rmSync(folder, { recursive: true, force: true });
    cpSync(join(repoRoot, source), folder, { recursive: true });
    convertToCrlf(folder);
  }
  if (!image.isSealed) setWritable(image.dir, false);
  image.isSealed = true;
  // Docker gives a new volume the owner of the folder that it covers, or else root.
  for (const { folder } of mounts) if (image.usersOwn.includes(folder)) giveToUser(folder);

  const tmp = join(scratch, `tmp-${name}`);
  mkdirSync(tmp, { mode: 0o555 });
  for (const mounted of tmpfs) {
    if (mounted.split(':')[0] !== '/tmp') throw refuse(`the tmpfs ${mounted}`);
    giveToUser(tmp);
  }
  return tmp;
}
