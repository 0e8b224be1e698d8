import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, StackError } from '../errors.js';
import { runChild } from '../processes/child.js';
import { cachedProgram } from '../programs/cache.js';
import { onPath } from '../programs/on-path.js';
import type { MongoSource, SourceContext } from './source.js';

const VERSION = '7.0.34';

/** conda-forge's build, through the user's micromamba and its mirror and proxy settings. */
export const conda: MongoSource = {
  name: 'conda',
  series: '7.0',
  obtain: (context) =>
    cachedProgram(`mongodb-${VERSION}-conda`, 'env/bin/mongod', context.env, (scratch) =>
      install(scratch, context),
    ),
};

/** This mongod finds its libraries by a relative path, so the environment still works once it has been moved. */
async function install(scratch: string, { env, signal, onProgress }: SourceContext): Promise<void> {
  const command = onPath(['micromamba'], env);
  if (!command) throw new StackError('no micromamba on PATH');
  onProgress(`Installing MongoDB ${VERSION} from conda-forge (400 MB on disk, once)`);
  const root = join(scratch, 'root');
  const args = [
    ...['create', '--yes', '--root-prefix', root, '--prefix', join(scratch, 'env')],
    ...['--override-channels', '--channel', 'conda-forge', `mongodb=${VERSION}`],
  ];
  await runChild({ name: 'micromamba', command, args, env }, signal).catch((error: unknown) => {
    // Its last lines are general advice, and would hide this one.
    const cause = /Download error.*/.exec(messageOf(error))?.[0];
    throw cause ? new StackError(`micromamba failed. ${cause}`) : error;
  });
  await rm(root, { recursive: true, force: true });
}
