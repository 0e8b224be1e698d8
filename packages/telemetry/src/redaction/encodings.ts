import { REDACTED } from './patterns.js';

// A secret that is percent-encoded or in a buffer is still a secret. Each is decoded and judged as text.

type Hide = (text: string) => string;

/** A query parameter that is itself a URL or JSON, as in `?next=%2Freset%3Ftoken%3D…`. */
const ENCODED_SIGN = /%(?:3[AD]|2[05])/i;
const PARAMETER = /[^\s&=?"]+/g;
/** A buffer as JSON and `util.inspect` print it. */
const PRINTED_BYTES = /(?<="data":\[)[\d,]{16,}|(?<=<Buffer )[\da-f ]{16,}/g;

/** Applies `hide` inside the encoded parts of a text. A part that holds no secret stays as it was written. */
export function hideInEncodedParts(text: string, hide: Hide): string {
  if (text.includes('"data":[') || text.includes('<Buffer ')) {
    text = text.replace(PRINTED_BYTES, (printed) => {
      const numbers = printed
        .split(/[, ]/)
        .map((byte) => parseInt(byte, printed.includes(',') ? 10 : 16) || 32);
      return holdsSecret(Uint8Array.from(numbers), hide) ? REDACTED : printed;
    });
  }
  if (!ENCODED_SIGN.test(text)) return text;
  return text.replace(PARAMETER, (encoded) => {
    if (!ENCODED_SIGN.test(encoded)) return encoded;
    const decoded = percentDecoded(encoded);
    const hidden = hide(decoded);
    if (hidden === decoded) return encoded;
    return encodeURIComponent(hidden.toWellFormed()).replaceAll(encodeURIComponent(REDACTED), REDACTED);
  });
}

export function holdsSecret(bytes: Uint8Array, hide: Hide): boolean {
  const decoded = new TextDecoder().decode(bytes);
  return hide(decoded) !== decoded;
}

/** The bytes of a buffer, or of its JSON form. */
export function bytesOf(input: object): Uint8Array | undefined {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  const { type, data } = input as Record<string, unknown>;
  const isBuffer = type === 'Buffer' && Array.isArray(data) && Object.keys(input).length === 2;
  return isBuffer && data.every(Number.isInteger) ? Uint8Array.from(data as number[]) : undefined;
}

export function shortBytesAsText(item: unknown): unknown {
  const bytes = typeof item === 'object' && item !== null ? bytesOf(item) : undefined;
  return bytes && bytes.length <= 128 ? String.fromCharCode(...bytes) : item;
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text.replace(/%([0-7][\da-f])/gi, (_escape, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  }
}
