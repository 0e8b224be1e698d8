import { createDecipheriv, scryptSync } from 'node:crypto';
import { gunzipSync } from 'node:zlib';

/** It guards made-up items, for the seconds that a copy lives. */
export const ARCHIVE_PASSWORD = 'first-span';

/** The text in an archive, which holds a salt, an IV, a tag and the encrypted gzip. Undefined for other bytes. */
export function openArchive(archive: Buffer): string | undefined {
  try {
    const key = scryptSync(ARCHIVE_PASSWORD, archive.subarray(0, 16), 32);
    const decipher = createDecipheriv('aes-256-gcm', key, archive.subarray(16, 28)).setAuthTag(
      archive.subarray(28, 44),
    );
    return gunzipSync(Buffer.concat([decipher.update(archive.subarray(44)), decipher.final()])).toString();
  } catch {
    return undefined;
  }
}
