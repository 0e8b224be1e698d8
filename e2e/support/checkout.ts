import { execFileSync } from 'node:child_process';
import { cpSync, linkSync, mkdirSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { repoRoot } from '@spanlab/stack';

/** Hard links where the file system allows: node_modules has many files, and nothing writes to them. */
function linkTree(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else {
      try {
        linkSync(source, target);
      } catch {
        cpSync(source, target);
      }
    }
  }
}

/** A built copy of the checkout, whose files a test may edit. */
export function copyCheckout(to: string): void {
  const leftOut = /^(\.git|\.spanlab|node_modules|e2e|apps\/web\/\.next\/(cache|dev))$/;
  cpSync(repoRoot, to, {
    recursive: true,
    verbatimSymlinks: true,
    preserveTimestamps: true,
    filter: (path) => !leftOut.test(relative(repoRoot, path)) && basename(path) !== '.turbo',
  });
  linkTree(join(repoRoot, 'node_modules'), join(to, 'node_modules'));
  // Turbo then hashes the sources as it did in the checkout, and knows which builds are current.
  execFileSync('git', ['init', '--quiet'], { cwd: to });
}
