// `node make-secrets.js FILE…` writes a random secret to each file that has none, and leaves the others alone.
import { randomBytes } from 'node:crypto';
import { renameSync, statSync, writeFileSync } from 'node:fs';

for (const file of process.argv.slice(2)) {
  if (statSync(file, { throwIfNoEntry: false })?.size) continue;
  // Through a rename, so that a start that is cut short leaves no half of a secret.
  writeFileSync(`${file}.new`, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
  console.log(`Made ${file}`);
}
