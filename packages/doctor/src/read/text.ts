import { isUtf8 } from 'node:buffer';
import { InputError } from '../input-error.js';
import { placeOf } from './json.js';

/** By the byte-order mark, or else by where the zeros of a first, ASCII character fall. */
export function wideEncodingOf(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | 'utf-32' | undefined {
  const start = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (/^(?:fffe0000|0000feff)/.test(start)) return 'utf-32';
  if (/^(?:fffe|(?:[57]b|0[9ad]|20)00(?!00)..00)/.test(start)) return 'utf-16le';
  // A length in front of a record can start the same way, but is followed by no third zero.
  if (start.startsWith('feff') || (/^00(?:[57]b|0[9ad]|20)00/.test(start) && bytes[4] === 0))
    return 'utf-16be';
  return undefined;
}

/** Text in UTF-8 or UTF-16, without its byte-order mark. A code page cannot be told, and is refused. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = wideEncodingOf(bytes);
  if (encoding === 'utf-32') throw new InputError('the text is in UTF-32. Save it as UTF-8');
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  const source = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    .toString()
    .replace(/^\uFEFF/, '');
  const damage = isUtf8(bytes) ? -1 : source.indexOf('\uFFFD');
  // In the last place it is half a character, of a file that is cut off. The parser will say so.
  if (damage !== -1 && damage < source.length - 1) {
    throw new InputError(`the text is not UTF-8 at ${placeOf(source, damage)}. Save it as UTF-8`);
  }
  return source;
}
