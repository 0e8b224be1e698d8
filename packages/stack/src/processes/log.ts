import { appendFileSync, closeSync, fstatSync, mkdirSync, openSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';

const TAIL_LENGTH = 65_536;
const MAX_FILE_BYTES = 20_000_000;

interface Log {
  write: (text: string) => void;
  tail: () => string;
  close: () => void;
}

/** A child's output: the end of it in memory, and all of it in `file`, which rolls over to `file.1` at 20 MB. */
export function openLog(file: string | undefined): Log {
  let tail = '';
  let descriptor: number | undefined;
  let size = 0;

  function close(): void {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  }

  function append(path: string, text: string): void {
    if (descriptor === undefined) {
      mkdirSync(dirname(path), { recursive: true });
      descriptor = openSync(path, 'a');
      size = fstatSync(descriptor).size;
    }
    appendFileSync(descriptor, text);
    size += Buffer.byteLength(text);
    if (size < MAX_FILE_BYTES) return;
    close();
    renameSync(path, `${path}.1`);
  }

  return {
    write(text) {
      tail += text;
      if (tail.length > 2 * TAIL_LENGTH) tail = tail.slice(-TAIL_LENGTH);
      try {
        if (file) append(file, text);
      } catch {
        // A full disk or a deleted folder costs log lines, not the stack. The next write opens the file again.
        close();
      }
    },
    tail: () => tail.slice(-TAIL_LENGTH),
    close,
  };
}
