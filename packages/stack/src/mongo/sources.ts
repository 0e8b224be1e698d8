import { StackError } from '../errors.js';
import { onPath } from '../programs/on-path.js';
import type { Environment } from '../types.js';
import { conda } from './conda.js';
import type { MongoSource } from './source.js';
import { vendor } from './vendor.js';

const installed: MongoSource = {
  name: 'path',
  async obtain({ env }) {
    const found = onPath(['mongod'], env);
    if (!found) throw new StackError('no mongod on PATH');
    return found;
  },
};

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
