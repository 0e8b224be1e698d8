import { cpSync, globSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { repoRoot, runChild } from '@spanlab/stack';
import { findProgram } from '@spanlab/stack/backends';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { convertToCrlf } from '../support/crlf.ts';
import { scratchFolder } from '../support/scratch.ts';

// e2e/images builds and runs our own images from CRLF files. These are the files that other programs read.
test('Compose, and the programs whose settings it mounts, get the same from a CRLF checkout', async () => {
  const cwd = scratchFolder();
  const filter = (path: string) => !['node_modules', 'dist'].includes(basename(path));
  for (const name of ['docker-compose.yml', 'infra'])
    cpSync(join(repoRoot, name), join(cwd, name), { recursive: true, filter });
  const compose = { name: 'compose config', command: await findProgram('compose'), cwd };
  const read = (file: string) => readFileSync(join(cwd, file), 'utf8');
  const settings = async () => ({
    compose: await runChild({ ...compose, args: ['--profile', 'exporters', 'config', '--format', 'json'] }),
    files: globSync('infra/**/*.{yml,yaml}', { cwd }).map((file) => parse(read(file))),
  });
  const before = await settings();

  convertToCrlf(cwd);

  expect(read('docker-compose.yml')).toContain('\r\n');
  expect(await settings()).toEqual(before);
  const rules = globSync('infra/prometheus/rules/*.yml', { cwd });
  await runChild({
    name: 'promtool',
    command: await findProgram('promtool'),
    args: ['check', 'rules', ...rules],
    cwd,
  });
  // A shell takes the CR for a part of each line's last word.
  expect(globSync('infra/**/*.sh', { cwd })).toEqual([]);
});
