import { readdirSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { messageOf, StackError } from '../errors.js';
import { runChild } from '../processes/child.js';
import { cachedProgram } from '../programs/cache.js';
import { onPath } from '../programs/on-path.js';
import type { Environment, Progress } from '../types.js';

interface SourceContext {
  env: Environment;
  signal: AbortSignal | undefined;
  onProgress: Progress;
}

/** One way to get a `mongod`. */
interface MongoSource {
  /** Its value for SPANLAB_MONGO_SOURCE. */
  name: string;
  /** The release series that it gives, where that is known beforehand. */
  series?: string;
  /** Returns the program's path. */
  obtain(context: SourceContext): Promise<string>;
}

/** The sources to try, in order. One that is known not to fit existing data is left out, to spare a download. */
export function mongoSources(env: Environment, dataSeries: string | undefined): MongoSource[] {
  const all = [installed, conda, vendor];
  const chosen = env.SPANLAB_MONGO_SOURCE;
  if (!chosen) return all.filter(({ series }) => !series || !dataSeries || series === dataSeries);
  const source = all.find(({ name }) => name === chosen);
  if (source) return [source];
  throw new StackError(
    `SPANLAB_MONGO_SOURCE is ${JSON.stringify(chosen)}. Set it to path, conda or vendor, or unset it.`,
  );
}

const installed: MongoSource = {
  name: 'path',
  async obtain({ env }) {
    const found = onPath(['mongod'], env);
    if (!found) throw new StackError('no mongod on PATH');
    return found;
  },
};

const CONDA_VERSION = '7.0.34';

/** conda-forge's build, through the user's micromamba and its mirror and proxy settings. */
const conda: MongoSource = {
  name: 'conda',
  series: '7.0',
  obtain: (context) =>
    cachedProgram(`mongodb-${CONDA_VERSION}-conda`, 'env/bin/mongod', context.env, (scratch) =>
      install(scratch, context),
    ),
};

/** This mongod finds its libraries by a relative path, so the environment still works once it has been moved. */
async function install(scratch: string, { env, signal, onProgress }: SourceContext): Promise<void> {
  const command = onPath(['micromamba'], env);
  if (!command) throw new StackError('no micromamba on PATH');
  onProgress(`Installing MongoDB ${CONDA_VERSION} from conda-forge (400 MB on disk, once)`);
  const root = join(scratch, 'root');
  const args = [
    ...['create', '--yes', '--root-prefix', root, '--prefix', join(scratch, 'env')],
    ...['--override-channels', '--channel', 'conda-forge', `mongodb=${CONDA_VERSION}`],
  ];
  await runChild({ name: 'micromamba', command, args, env }, signal).catch((error: unknown) => {
    // Its last lines are general advice, and would hide this one.
    const cause = /Download error.*/.exec(messageOf(error))?.[0];
    throw cause ? new StackError(`micromamba failed. ${cause}`) : error;
  });
  await rm(root, { recursive: true, force: true });
}

// 8.x does not start on some current Linux kernels (SERVER-121912).
const VENDOR_VERSION = '7.0.31';
const STALL_SECONDS = 10;

// The library cannot be cancelled, waits a minute on a silent server and prints to standard output.
// In a process of its own, none of that matters.
const DOWNLOAD = `
  const [library, version, downloadDir] = process.argv.slice(1);
  require(library).MongoBinary.getPath({ version, downloadDir }).then(
    (path) => require('node:fs').renameSync(path, downloadDir + '/mongod'),
    (error) => { console.error(error.message.replace(/\\s+/g, ' ')); process.exit(1); },
  );`;

/** MongoDB's own build for this system, through mongodb-memory-server-core and its MONGOMS_* settings. */
const vendor: MongoSource = {
  name: 'vendor',
  series: '7.0',
  obtain: (context) =>
    cachedProgram(`mongodb-${VENDOR_VERSION}`, 'mongod', context.env, (scratch) =>
      download(scratch, context),
    ),
};

async function download(scratch: string, { env, signal, onProgress }: SourceContext): Promise<void> {
  onProgress(`Downloading MongoDB ${VENDOR_VERSION} from its vendor (about 80 MB, once)`);
  const library = createRequire(import.meta.url).resolve('mongodb-memory-server-core');
  const stalled = new AbortController();
  let lastSize = 0;
  const watchdog = setInterval(() => {
    const size = bytesIn(scratch);
    if (size === lastSize) stalled.abort(new StackError(`nothing arrived for ${STALL_SECONDS} s`));
    lastSize = size;
  }, STALL_SECONDS * 1000);
  try {
    await runChild(
      {
        name: 'the download',
        command: process.execPath,
        args: ['--input-type=commonjs', '--eval', DOWNLOAD, library, VENDOR_VERSION, scratch],
        env: {
          MONGOMS_MAX_RETRIES: '1',
          ...env,
          MONGOMS_DOWNLOAD_DIR: scratch,
          MONGOMS_VERSION: VENDOR_VERSION,
        },
      },
      AbortSignal.any([stalled.signal, ...(signal ? [signal] : [])]),
    );
  } finally {
    clearInterval(watchdog);
  }
}

function bytesIn(folder: string): number {
  return readdirSync(folder)
    .filter((name) => !name.endsWith('.lock'))
    .reduce((sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0), 0);
}
