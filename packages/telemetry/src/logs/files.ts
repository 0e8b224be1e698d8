import { errorMessage } from '../errors/exception.js';
import { appRequire } from '../libraries/app-package.js';
import { warnOnce } from '../notices.js';
import { processWide } from '../process-wide.js';
import { quoted } from '../quoted.js';
import { envText, inRange, oneOf } from '../settings/environment.js';

const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');
const threads = process.getBuiltinModule('node:worker_threads');

export interface LogFileOptions {
  /** `logs/shop.log` gives `logs/shop.1.log`, `logs/shop.2.log` and so on. */
  path: string;
  /** Starts a new file past this size: a number with `k`, `m` or `g`. Default: `10m`. */
  size?: string;
  /** Also starts a new file each day or hour, and puts the date in its name. */
  frequency?: 'daily' | 'hourly';
  /** How many files to keep. Older ones are deleted. Default: 10. */
  keep?: number;
}

type Settings = Required<Omit<LogFileOptions, 'frequency'>> & Pick<LogFileOptions, 'frequency'>;

interface Roll {
  write(line: string): unknown;
  end(): void;
  on(event: 'error', listener: (error: unknown) => void): unknown;
}

interface LogFile {
  write(line: string): void;
  close(): void;
}

const DATE_FORMATS = { daily: 'yyyy-MM-dd', hourly: 'yyyy-MM-dd-HH' };

const current = processWide<{ settings?: string; file?: LogFile }>('log-file', () => ({}));

export function writeToLogFile(line: string): void {
  current.file?.write(line);
}

/** Starts, changes or stops the copy of each line that goes to rotating files. */
export function configureLogFile(given: string | LogFileOptions | false | undefined): void {
  const settings =
    given === false ? undefined : settingsOf(typeof given === 'string' ? { path: given } : given);
  if (JSON.stringify(settings) === current.settings) return;
  current.file?.close();
  current.settings = JSON.stringify(settings);
  current.file = settings && openLogFile(settings);
}

function settingsOf(options: Partial<LogFileOptions> = {}): Settings | undefined {
  const file = options.path || envText('TELEMETRY_LOG_FILE');
  if (!file) return undefined;
  const size = String(options.size ?? envText('TELEMETRY_LOG_FILE_SIZE') ?? '10m');
  const amount = /^((?=[\d.]*[1-9])\d+(?:\.\d+)?[kmg])b?$/i.exec(size)?.[1];
  if (!amount)
    warnOnce(
      'log file size',
      `The log file's size is ${quoted(size)}, which is ignored. Give one such as 500k, 10m or 1g.`,
    );
  const frequency = options.frequency ?? envText('TELEMETRY_LOG_FILE_FREQUENCY');
  const keep = options.keep ?? envText('TELEMETRY_LOG_FILE_KEEP');
  return {
    path: String(file),
    size: amount ?? '10m',
    frequency: oneOf("The log file's frequency", frequency, ['daily', 'hourly'] as const),
    keep: Math.floor(inRange('The number of log files to keep', keep, 2, 100_000) ?? 10),
  };
}

/**
 * pino-roll runs in this thread, and each line is written before the log call returns. In a worker, as
 * `pino.transport` runs it, the last lines would be lost to a signal.
 */
function openLogFile({ path: given, size, frequency, keep }: Settings): LogFile | undefined {
  if (!hasPinoRoll()) return undefined;
  const { folder, name, extension } = partsOf(given);
  const options = {
    file: path.join(folder, name + extension),
    size,
    frequency,
    dateFormat: frequency && DATE_FORMATS[frequency],
    limit: { count: keep, removeOtherLogFiles: true },
    sync: true,
    mkdir: true,
  };
  let state: Roll | 'unopened' | 'opening' | 'closed' = 'unopened';
  const fail = (error: unknown): void => {
    // The stream would keep every later line in memory.
    state = 'closed';
    warnOnce(
      'log file',
      `Logs are no longer written to ${options.file}: ${errorMessage(error)}. They still go to standard output.`,
    );
  };

  async function open(): Promise<void> {
    state = 'opening';
    const roll = await (appRequire()('pino-roll') as (options: object) => Promise<Roll>)(options);
    roll.on('error', fail);
    if (state === 'opening') state = roll;
    else roll.end();
  }
  // Most threads never log.
  if (threads.isMainThread) open().catch(fail);

  let firstFile: string | undefined;
  return {
    write(line) {
      try {
        if (state === 'unopened') open().catch(fail);
        if (typeof state === 'object') state.write(line);
        // pino-roll takes a few turns of the event loop to open, and a short job may exit before that.
        else if (state === 'opening')
          fs.appendFileSync((firstFile ??= newestFile(folder, name + dateOf(frequency), extension)), line);
      } catch (error) {
        fail(error);
      }
    },
    close() {
      if (typeof state === 'object') state.end();
      state = 'closed';
    },
  };
}

function hasPinoRoll(): boolean {
  try {
    return Boolean(appRequire().resolve('pino-roll'));
  } catch {
    warnOnce(
      'pino-roll',
      'Log files need the package pino-roll: run "npm install pino-roll". Until then, lines go to standard output only.',
    );
    return false;
  }
}

/** Two writers would delete each other's files, so a cluster's worker and a thread each have their own name. */
function partsOf(given: string): { folder: string; name: string; extension: string } {
  const { dir, name, ext } = path.parse(path.resolve(/[\\/]$/.test(given) ? `${given}app.log` : given));
  const worker = process.getBuiltinModule('node:cluster') as { worker?: { id: number } };
  const writer =
    (worker.worker ? `-worker${worker.worker.id}` : '') +
    (threads.isMainThread ? '' : `-thread${threads.threadId}`);
  return { folder: dir, name: name + writer, extension: ext.length > 2 ? ext : '.log' };
}

function dateOf(frequency: Settings['frequency']): string {
  if (!frequency) return '';
  const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString();
  return `.${local.slice(0, DATE_FORMATS[frequency].length).replace('T', '-')}`;
}

/** The file that pino-roll goes on with: `<stem>.<highest number><extension>`. */
function newestFile(folder: string, stem: string, extension: string): string {
  fs.mkdirSync(folder, { recursive: true });
  const numbers = fs
    .readdirSync(folder)
    .filter((file) => file.startsWith(`${stem}.`) && file.endsWith(extension))
    .map((file) => Number(file.slice(stem.length + 1, -extension.length)) || 1);
  return path.join(folder, `${stem}.${numbers.reduce((a, b) => Math.max(a, b), 1)}${extension}`);
}
