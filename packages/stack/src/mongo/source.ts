import type { Environment, Progress } from '../types.js';

export interface SourceContext {
  env: Environment;
  signal: AbortSignal | undefined;
  onProgress: Progress;
}

/** One way to get a `mongod`. */
export interface MongoSource {
  /** Its value for SPANLAB_MONGO_SOURCE. */
  name: string;
  /** The release series that it gives, where that is known beforehand. */
  series?: string;
  /** Whether an earlier start has fetched it. */
  isCached?(env: Environment): boolean;
  /** Returns the program's path. */
  obtain(context: SourceContext): Promise<string>;
}
