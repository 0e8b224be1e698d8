import type { Service, Supervision } from './processes/service.js';
import type { Environment, Progress } from './types.js';

export interface DatabaseOptions extends Supervision {
  /** Data goes in a subfolder named for the database, and the log in `logs`. */
  dir: string;
  /** Default: any free port. */
  port?: number;
  /** Added to this process's environment. */
  env?: Environment;
  onProgress?: Progress;
}

export interface Database extends Service {
  /** The connection string, with the database's name in it. */
  readonly url: string;
}
