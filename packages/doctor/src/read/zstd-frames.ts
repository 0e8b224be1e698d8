// The framing of zstd, from RFC 8878. Some versions of Node decompress a frame that is cut off without an error.

const MAGIC = 0xfd2fb528;
const RUN_LENGTH_BLOCK = 1;

/** Whether the frame at `offset` ends after the last byte. Bytes that are no frame are the decompressor's to judge. */
export function isCutOff(bytes: Buffer, offset: number): boolean {
  if (offset + 5 > bytes.length) return true;
  if (bytes.readUInt32LE(offset) !== MAGIC) return false;
  const descriptor = bytes.readUInt8(offset + 4);
  const isOneSegment = (descriptor >> 5) & 1;
  const sizeBytes = [isOneSegment, 2, 4, 8][descriptor >> 6] ?? 0;
  const dictionaryBytes = [0, 1, 2, 4][descriptor & 3] ?? 0;
  const checksumBytes = descriptor & 4;

  let at = offset + 5 + (1 - isOneSegment) + dictionaryBytes + sizeBytes;
  while (at + 3 <= bytes.length) {
    const header = bytes.readUIntLE(at, 3);
    at += 3 + (((header >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : header >> 3);
    if (header & 1) return at + checksumBytes > bytes.length;
  }
  return true;
}
