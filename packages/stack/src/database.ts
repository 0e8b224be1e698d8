import { StackError } from './errors.js';
import { accepts } from './processes/ports.js';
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

export interface DatabaseKind {
  title: string;
  /** The variable that names a server of the user's. */
  setting: string;
  /** The usual one first. */
  schemes: string[];
  defaultPort: number;
}

/** Refuses a URL that cannot work, which the apps would else retry for minutes. Messages leave out its password. */
export async function checkGivenDatabase(kind: DatabaseKind, given: string): Promise<void> {
  const { title, setting, schemes, defaultPort } = kind;
  const orUnset = `or unset ${setting} to get one from Spanlab`;
  if (!schemes.some((scheme) => given.startsWith(`${scheme}://`))) {
    throw new StackError(`${setting} must start with ${schemes[0]}://. Correct it, ${orUnset}.`);
  }
  // Only the driver can resolve a list of hosts, an SRV name or a socket path.
  const url = URL.parse(given);
  if (!url || url.protocol.includes('+') || !/^[\w.-]+$/.test(url.hostname) || url.searchParams.has('host'))
    return;
  const port = Number(url.port || defaultPort);
  if (await accepts(port, url.hostname)) return;
  throw new StackError(
    `Nothing answers at ${url.hostname}:${port}, the ${title} in ${setting}. Start it, ${orUnset}.`,
  );
}
