import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SKIPPED =
  /^(?:\.|(?:node_modules|dist|build|out|coverage|public|tests?|__tests__)$)|\.(?:test|spec|d)\./;
const SOURCE = /\.[cm]?[jt]sx?$/;
const MAX_ENTRIES = 20_000;
const MAX_BYTES = 256 * 1024;

/** The text of a project's own source files, without comments, the nearest to its root first. */
export function* sourcesOf(root: string): Iterable<string> {
  const folders = [root];
  let seen = 0;
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (++seen > MAX_ENTRIES) return;
      if (SKIPPED.test(entry.name)) continue;
      const path = join(folder, entry.name);
      if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile() && SOURCE.test(entry.name) && statSync(path).size <= MAX_BYTES) {
        yield readFileSync(path, 'utf8').replace(/^[ \t]*(?:\/\/|\/?\*).*/gm, '');
      }
    }
  }
}
