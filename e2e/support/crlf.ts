import { copyFileSync, readdirSync, readFileSync, writeFileSync, type PathLike } from 'node:fs';
import { join } from 'node:path';

/** A file as git checks it out with `core.autocrlf`, the default on Windows. Git takes a zero byte to mean binary. */
export function readWithCrlf(file: PathLike): Buffer {
  const bytes = readFileSync(file);
  return bytes.includes(0)
    ? bytes
    : Buffer.from(bytes.toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1');
}

export function copyWithCrlf(from: PathLike, to: PathLike): void {
  copyFileSync(from, to); // For its mode.
  writeFileSync(to, readWithCrlf(from));
}

export function convertToCrlf(folder: string): void {
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    if (entry.isFile()) writeFileSync(file, readWithCrlf(file));
  }
}
