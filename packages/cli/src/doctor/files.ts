import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  openSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '@spanlab/doctor';
import {
  LARGE_BYTES,
  MAX_INPUT_BYTES,
  MAX_STREAMED_BYTES,
  type Omissions,
  placed,
  printable,
  readContent,
  type Reading,
  readJsonStream,
  tooLarge,
} from '@spanlab/doctor/report';
import { showProgress } from './progress.js';

const MAX_FILES = 10_000;
const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder',
  EACCES: 'you may not read this file',
};

/** The content of a file or a named pipe, or of standard input for `-`. */
export async function readFileInput(file: string): Promise<Buffer> {
  try {
    if (file === '-') return await collect(process.stdin);
    const stats = await stat(file);
    if (stats.size > MAX_INPUT_BYTES) throw tooLarge();
    // The asynchronous readFile takes a turn of the event loop for every 512 KB.
    return stats.isFile() ? readFileSync(file) : await collect(createReadStream(file));
  } catch (error) {
    throw placed(nameOf(file), explained(error));
  }
}

/** The telemetry in a file on disk. A large one of plain JSON is never in memory whole. */
export function readRegularFile(file: string, omissions: Omissions): Reading {
  try {
    const { size } = statSync(file);
    if (size > MAX_STREAMED_BYTES) throw tooLarge();
    const streamed = size >= LARGE_BYTES && stream(file, size, omissions);
    if (!streamed && size > MAX_INPUT_BYTES)
      throw new InputError(
        'a file over the limit of 1 GiB must be JSON or JSON Lines, and this one is damaged or in another format',
      );
    return streamed || readContent(readFileSync(file), omissions);
  } catch (error) {
    throw explained(error);
  }
}

function stream(file: string, size: number, omissions: Omissions): Reading | undefined {
  const descriptor = openSync(file, 'r');
  let position = 0;
  try {
    // Only up to the size that it had, since a collector may still be writing.
    return readJsonStream((into) => {
      showProgress(`Reading ${printable(file, 60)}: ${Math.round((100 * position) / size)}%`);
      const length = readSync(descriptor, into, 0, Math.min(into.length, size - position), position);
      position += length;
      return length;
    }, omissions);
  } finally {
    closeSync(descriptor);
  }
}

function explained(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code ? new InputError(REASONS[code] ?? message) : error;
}

/** The files of a folder, at any depth, or those that match a glob. Undefined for anything else. */
export async function filesIn(input: string): Promise<string[] | undefined> {
  const stats = await stat(input).catch(() => undefined);
  if (stats ? !stats.isDirectory() : !/[*?[{]/.test(input)) return undefined;
  const { glob } = await import('tinyglobby');
  const ignore = ['**/node_modules/**'];
  const files = stats
    ? (await glob('**', { cwd: input, ignore })).map((file) => join(input, file))
    : await glob(patternOf(input), { absolute: /^(?:[\\/]|\w:)/.test(input) });
  if (files.length === 0)
    throw new InputError(`${input}: ${stats ? 'the folder is empty' : 'no file matches'}`);
  if (files.length > MAX_FILES) throw new InputError(`${input}: there are more than 10,000 files`);
  return files.sort();
}

/** Windows shells leave a glob to the program, with backslashes, which a pattern takes for escapes. */
function patternOf(input: string): string {
  return process.platform === 'win32' ? input.replaceAll('\\', '/').replace(/[()]/g, '\\$&') : input;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Windows has no bit for it. */
export function isProgram(file: string): boolean {
  return process.platform === 'win32'
    ? /\.(?:exe|cmd|bat)$/i.test(file)
    : (statSync(file).mode & 0o111) !== 0;
}

/** Asked before the work, so that a long run does not end with nowhere to put its report. */
export function writable(file: string): string {
  try {
    accessSync(isFile(file) ? file : dirname(file), constants.W_OK);
    return file;
  } catch {
    throw new InputError(`${file}: the report cannot be written there. Does its folder exist?`);
  }
}

export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : file;
}

/** Stops reading at the limit. */
export async function collect(stream: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
