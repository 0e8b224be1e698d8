import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { type } from '../support/terminal.js';

export function scratchFile(name: string, text: string) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

export const spanlabLab = (args: string[], env = {}) =>
  type([process.execPath, 'packages/cli/dist/main.js', 'lab', ...args], { env });

/** Runs `spanlab lab` on the tests' shared stack. */
export function lab(...args: string[]) {
  return spanlabLab([...args, '--stack', scratchFile('stack.json', JSON.stringify(inject('stack')))]).ended;
}
