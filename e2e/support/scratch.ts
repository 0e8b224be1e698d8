import { chmodSync, mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resetStack } from '@spanlab/stack';
import { onTestFinished } from 'vitest';

/** A folder that is deleted when the test ends, with the data of a stack that ran from it. */
export function scratchFolder(mode = 0o755): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'spanlab-test-')));
  chmodSync(folder, mode);
  onTestFinished(async () => {
    await resetStack(folder);
    await rm(folder, { recursive: true, force: true });
  }, 120_000);
  return folder;
}
