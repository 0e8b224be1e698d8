import { unzipSync } from 'fflate';
import { InputError, tooLarge } from '../input-error.js';

const MAX_FILES = 10_000;
/** What macOS and editors add. */
const HIDDEN = /(?:^|\/)(?:\.[^./]|__MACOSX\/)|\/$/;

export function isZip(bytes: Buffer): boolean {
  return /^504b0(?:304|506)/.test(bytes.toString('hex', 0, 4));
}

/** The files of an archive by name. Their declared sizes are added up before any is inflated, and none may grow past its own. */
export function unzip(bytes: Buffer, maxBytes: number): [name: string, content: Buffer][] {
  let [count, size] = [0, 0];
  try {
    unzipSync(bytes, {
      filter({ originalSize }) {
        if (++count > MAX_FILES) throw new InputError('the archive has more than 10,000 files');
        if ((size += originalSize) > maxBytes) throw tooLarge();
        return false;
      },
    });
    const files = unzipSync(bytes, { filter: ({ name }) => !HIDDEN.test(name) });
    return Object.entries(files).map(([name, it]) => [
      name,
      Buffer.from(it.buffer, it.byteOffset, it.length),
    ]);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the zip archive is cut off, damaged or encrypted: ${(error as Error).message}`);
  }
}
