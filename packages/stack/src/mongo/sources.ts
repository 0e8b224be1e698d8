import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, StackError } from '../errors.js';
import { runChild } from '../processes/child.js';
import { cachedProgram, isCached } from '../programs/cache.js';
import { onPath } from '../programs/on-path.js';
import type { Environment } from '../types.js';
import type { MongoSource, SourceContext } from './source.js';
import { vendor } from './vendor.js';

/** The sources to try, in order. One that is known not to fit existing data is left out, to spare a download. */
export function mongoSources(env: Environment, dataSeries: string | undefined): MongoSource[] {
  // What is here already comes first, so that a start without a network waits for no download.
  const all = [
    installed,
    ...(vendor.isCached?.(env) && !conda.isCached?.(env) ? [vendor, conda] : [conda, vendor]),
  ];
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
const CONDA_PLACE = [`mongodb-${CONDA_VERSION}-conda`, 'env/bin/mongod'] as const;

/** conda-forge's build, through the user's micromamba and its mirror and proxy settings. */
const conda: MongoSource = {
  name: 'conda',
  series: '7.0',
  isCached: (env) => isCached(...CONDA_PLACE, env),
  obtain: (context) => cachedProgram(...CONDA_PLACE, context.env, (scratch) => install(scratch, context)),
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
