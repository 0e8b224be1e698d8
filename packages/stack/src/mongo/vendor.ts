import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { AnyOS, LinuxOS } from 'mongodb-memory-server-core/lib/util/getos/index.js';
import { StackError } from '../errors.js';
import { cacheDir } from '../paths.js';
import { cachedProgram, isCached } from '../programs/cache.js';
import { download } from '../programs/download.js';
import type { Environment } from '../types.js';
import type { MongoSource, SourceContext } from './source.js';

// 8.x does not start on some current Linux kernels (SERVER-121912).
const VERSION = '7.0.31';
const FOLDER = `mongodb-${VERSION}`;
const HOST = 'https://fastdl.mongodb.org';

/**
 * MongoDB's own build for this system. mongodb-memory-server-core names the archive and unpacks it, and no more:
 * asked for a program, it may answer with one of the user's, which is not ours to move.
 */
export const vendor: MongoSource = {
  name: 'vendor',
  series: '7.0',
  isCached: (env) => isCached(FOLDER, 'mongod', env),
  async obtain(context) {
    const own = context.env.MONGOMS_SYSTEM_BINARY;
    if (own) return resolve(own);
    return cachedProgram(FOLDER, 'mongod', context.env, (scratch) => fetchInto(scratch, context));
  },
};

async function fetchInto(scratch: string, context: SourceContext): Promise<void> {
  const url = await archiveUrl(context.env);
  context.onProgress(`Downloading MongoDB ${VERSION} from ${url.host} (about 80 MB, once)`);
  const archive = await download(url, { ...context, folder: cacheDir(context.env) });
  const { MongoBinaryDownload } = await import('mongodb-memory-server-core/lib/util/MongoBinaryDownload.js');
  const program = join(scratch, 'mongod');
  const unpacker = new MongoBinaryDownload({ version: VERSION, downloadDir: scratch });
  await unpacker.extractTarGz(archive, program, (entry) => /(?:^|\/)bin\/mongod$/.test(entry));
  await rm(archive, { force: true });
  if (!statSync(program, { throwIfNoEntry: false })?.size)
    throw new StackError(`the archive from ${url.host} holds no bin/mongod`);
}

async function archiveUrl(env: Environment): Promise<URL> {
  if (env.MONGOMS_DOWNLOAD_URL) return urlIn('MONGOMS_DOWNLOAD_URL', env.MONGOMS_DOWNLOAD_URL);
  const url = urlIn('MONGOMS_DOWNLOAD_MIRROR', env.MONGOMS_DOWNLOAD_MIRROR || HOST);
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${await archivePath(env)}`;
  return url;
}

function urlIn(setting: string, text: string): URL {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol) && !url.username) return url;
  throw new StackError(
    `${setting} must be an https:// or http:// URL with no user name. Correct it, or unset it`,
  );
}

async function archivePath(env: Environment): Promise<string> {
  const { MongoBinaryDownloadUrl } =
    await import('mongodb-memory-server-core/lib/util/MongoBinaryDownloadUrl.js');
  const os = await systemOf(env);
  const arch = env.MONGOMS_ARCH || process.arch;
  const noBuild = new StackError(
    `MongoDB has no build for ${'dist' in os ? os.dist : os.os} on ${arch}. Run "docker compose up", or set MONGODB_URI to a server such as "docker run -p 127.0.0.1:27017:27017 mongo:${VERSION}"`,
  );
  try {
    const names = new MongoBinaryDownloadUrl({ version: VERSION, platform: os.os, arch, os });
    const name = env.MONGOMS_ARCHIVE_NAME || (await names.getArchiveName());
    // The library makes up a name for these too.
    if (!/aarch64-(?:debian|suse)/.test(name)) return `${names.platform}/${name}`;
  } catch {
    // It knows no such system.
  }
  throw noBuild;
}

/** MONGOMS_DISTRO, such as `ubuntu-22.04`, picks the build of another Linux. */
async function systemOf(env: Environment): Promise<AnyOS> {
  const [dist, release = ''] = env.MONGOMS_DISTRO?.split('-') ?? [];
  if (dist) return { os: 'linux', dist, release } satisfies LinuxOS;
  return (await import('mongodb-memory-server-core/lib/util/getos/index.js')).getOS();
}
