import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { StackError } from '../errors.js';
import type { Environment } from '../types.js';
import type { MongoSource } from './source.js';
import { vendor } from './vendor.js';
import { wheel } from './wheel.js';

const onPath: MongoSource = {
  name: 'path',
  async obtain({ env }) {
    const candidates = (env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'mongod'));
    const found = candidates.find((candidate) => existsSync(candidate));
    if (!found) throw new StackError('no mongod on PATH');
    return found;
  },
};

/** The sources to try, in order. One that is known not to fit existing data is left out, to spare a download. */
export function mongoSources(env: Environment, dataSeries: string | undefined): MongoSource[] {
  const all = [onPath, vendor, wheel];
  const chosen = env.SPANLAB_MONGO_SOURCE;
  if (!chosen) return all.filter(({ series }) => !series || !dataSeries || series === dataSeries);
  const source = all.find(({ name }) => name === chosen);
  if (source) return [source];
  throw new StackError(
    `SPANLAB_MONGO_SOURCE is ${JSON.stringify(chosen)}. Set it to path, vendor or wheel, or unset it.`,
  );
}
