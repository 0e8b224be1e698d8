import zlib from 'node:zlib';
import { InputError, tooLarge } from '../input-error.js';
import { isCutOff } from './zstd-frames.js';

const MOST_DEFLATE_RATIO = 1032;
const SAMPLE_BYTES = 2 ** 16;

export function compressionOf(bytes: Buffer): 'gzip' | 'zstd' | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('1f8b')) return 'gzip';
  return start === '28b52ffd' ? 'zstd' : undefined;
}

/** Undoes gzip or zstd, and stops as soon as the result would pass `maxBytes`. Other input comes back as it is. */
export function decompress(bytes: Buffer, maxBytes: number): Buffer {
  const compression = compressionOf(bytes);
  if (compression === 'zstd' && !('zstdDecompressSync' in zlib)) {
    throw new InputError('zstd needs Node 22.15 or later');
  }
  if (compression === 'gzip' && isSurelyPast(bytes, maxBytes)) throw tooLarge();
  try {
    if (compression === 'zstd') return unzstd(bytes, maxBytes);
    return compression ? zlib.gunzipSync(bytes, { maxOutputLength: maxBytes, chunkSize: 2 ** 20 }) : bytes;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE' || code === 'ERR_OUT_OF_RANGE') throw tooLarge();
    throw new InputError(
      code === 'Z_BUF_ERROR'
        ? `the ${compression} data is cut off at byte ${bytes.length}. Save or export it again`
        : `the ${compression} data is damaged: ${message}`,
    );
  }
}

/**
 * Spares inflating a gigabyte to learn that there is more. gzip ends with the size of its last member, but a file that
 * is cut off ends in any four bytes, so the ratio of its start must agree, or be far past the limit by itself.
 */
function isSurelyPast(gzip: Buffer, maxBytes: number): boolean {
  if (gzip.length * MOST_DEFLATE_RATIO <= maxBytes || gzip.length < SAMPLE_BYTES) return false;
  try {
    const start = zlib.gunzipSync(gzip.subarray(0, SAMPLE_BYTES), {
      finishFlush: zlib.constants.Z_SYNC_FLUSH,
    });
    const estimate = (start.length / SAMPLE_BYTES) * gzip.length;
    return estimate > maxBytes * (gzip.readUInt32LE(gzip.length - 4) > maxBytes ? 1 : 4);
  } catch {
    return false;
  }
}

/** Node stops after one frame, and the collector writes one for each flush. */
export function unzstd(bytes: Buffer, maxBytes: number): Buffer {
  const frames: Buffer[] = [];
  for (let [offset, left] = [0, maxBytes]; offset < bytes.length;) {
    if (isCutOff(bytes, offset))
      throw Object.assign(new Error('unexpected end of file'), { code: 'Z_BUF_ERROR' });
    const options = { maxOutputLength: left, info: true };
    const { buffer, engine } = zlib.zstdDecompressSync(bytes.subarray(offset), options) as unknown as {
      buffer: Buffer;
      engine: { bytesWritten: number };
    };
    frames.push(buffer);
    left -= buffer.length;
    offset += engine.bytesWritten || bytes.length;
  }
  return Buffer.concat(frames);
}
