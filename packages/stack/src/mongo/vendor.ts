import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { StackError } from '../errors.js';
import { runChild } from '../processes/child.js';
import { cachedProgram } from '../programs/cache.js';
import type { MongoSource, SourceContext } from './source.js';

// 8.x does not start on some current Linux kernels (SERVER-121912).
const VERSION = '7.0.31';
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
export const vendor: MongoSource = {
  name: 'vendor',
  series: '7.0',
  obtain: (context) =>
    cachedProgram(`mongodb-${VERSION}`, 'mongod', context.env, (scratch) => download(scratch, context)),
};

async function download(scratch: string, { env, signal, onProgress }: SourceContext): Promise<void> {
  onProgress(`Downloading MongoDB ${VERSION} from its vendor (about 80 MB, once)`);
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
        args: ['--input-type=commonjs', '--eval', DOWNLOAD, library, VERSION, scratch],
        env: { MONGOMS_MAX_RETRIES: '1', ...env, MONGOMS_DOWNLOAD_DIR: scratch, MONGOMS_VERSION: VERSION },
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
