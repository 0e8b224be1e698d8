import { createReadStream, readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError } from '@spanlab/doctor';
import { MAX_INPUT_BYTES, placed, tooLarge } from '@spanlab/doctor/report';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder. Name the files in it, or use --setup to check a project',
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
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw placed(nameOf(file), new InputError(REASONS[code] ?? message));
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
