import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Database, DatabaseOptions } from '../database.js';
import { messageOf, StackError } from '../errors.js';
import { runChild } from '../processes/child.js';
import { accepts, freePort, LOOPBACK } from '../processes/ports.js';
import { startService } from '../processes/service.js';
import { mongoSources } from './sources.js';

/**
 * Starts a real `mongod` on loopback, with its data in `<dir>/mongo`. A source that cannot give one that runs
 * here, on this data, gives way to the next.
 */
export async function startMongo(options: DatabaseOptions): Promise<Database> {
  const { signal, onCrash, onProgress = () => undefined } = options;
  const env = { ...process.env, ...options.env };
  const data = join(options.dir, 'mongo');
  const seriesFile = join(data, 'spanlab-series');
  const logFile = join(options.dir, 'logs/mongo.log');
  await mkdir(data, { recursive: true, mode: 0o700 });
  const dataSeries = await readFile(seriesFile, 'utf8').catch(() => undefined);
  const port = options.port ?? (await freePort());

  const failures: string[] = [];
  for (const source of mongoSources(env, dataSeries)) {
    try {
      const command = await source.obtain({ env, signal, onProgress });
      const series = await seriesOf(command, signal);
      if (dataSeries && series !== dataSeries) {
        throw new StackError(
          `it is MongoDB ${series}, and the data is from ${dataSeries} ("npm run reset" deletes it)`,
        );
      }
      const args = [
        ...['--dbpath', data, '--bind_ip', LOOPBACK, '--port', String(port), '--nounixsocket', '--quiet'],
        ...['--wiredTigerCacheSizeGB', '0.25', '--setParameter', 'diagnosticDataCollectionEnabled=false'],
      ];
      const isReady = (): Promise<boolean> => accepts(port);
      const service = await startService({
        name: 'MongoDB',
        command,
        args,
        logFile,
        stackDir: options.dir,
        isReady,
        signal,
        onCrash,
      });
      await writeFile(seriesFile, series);
      return Object.assign(service, { url: `mongodb://${LOOPBACK}:${port}/spanlab` });
    } catch (error) {
      signal?.throwIfAborted();
      failures.push(`${source.name}: ${summary(error)}`);
    }
  }
  throw new StackError(
    `MongoDB did not start. Install mongod or micromamba on PATH, or set MONGODB_URI to a server of yours. Tried ${failures.join('; ')}.`,
  );
}

/** A data folder belongs to the release series, such as 7.0, that made it. */
async function seriesOf(command: string, signal: AbortSignal | undefined): Promise<string> {
  const output = await runChild({ name: 'mongod --version', command, args: ['--version'] }, signal);
  const series = /db version v(\d+\.\d+)/.exec(output)?.[1];
  if (!series) throw new StackError(`${command} does not say that it is MongoDB`);
  return series;
}

/** The first line says what failed; the last one of a program's output mostly says why. */
function summary(error: unknown): string {
  const [first = '', ...rest] = messageOf(error).split('\n');
  return [first, ...rest.slice(-1).map((line) => line.trim().slice(0, 200))].join(' ').replace(/\.$/, '');
}
