import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { repoRoot } from '@spanlab/stack';
import { expect, it } from 'vitest';
import { copyWithCrlf } from '../support/crlf.js';
import { scratchFolder } from '../support/scratch.js';
import { type } from '../support/terminal.js';

const output = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

it("is checked out with LF under Windows's git settings", () => {
  const cwd = scratchFolder();
  for (const name of ['.gitattributes', '.gitignore']) cpSync(join(repoRoot, name), join(cwd, name));
  for (const args of [['init'], ['add', '.'], ['checkout-index', '--all', '--prefix=out/']])
    output(cwd, 'git', '-c', 'core.autocrlf=true', ...args);
  expect(readFileSync(join(cwd, 'out/.gitignore'), 'utf8')).not.toContain('\r');
});

it('packs no keys, data or packages from a CRLF checkout', async () => {
  const cwd = scratchFolder();
  const tracked = ['.gitignore', 'package.json', 'tsconfig.base.json', 'scripts', 'packages'];
  for (const file of output(repoRoot, 'git', 'ls-files', '-co', '--exclude-standard', ...tracked)
    .trim()
    .split('\n')) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    copyWithCrlf(join(repoRoot, file), join(cwd, file));
  }
  symlinkSync(join(repoRoot, 'node_modules'), join(cwd, 'node_modules'));
  mkdirSync(join(cwd, '.spanlab'));
  for (const secret of ['.env', '.spanlab/lab.key']) writeFileSync(join(cwd, secret), 'secret');

  expect(await type(['node', 'scripts/pack.js'], { cwd }).ended).toMatchObject({ code: 0, stderr: '' });

  const packed = output(cwd, 'tar', '-tzf', 'dist/sources.tgz').split('\n');
  expect(packed).toContain('spanlab/scripts/spanlab.js');
  expect(packed.filter((path) => /\/(\.env|\.spanlab|node_modules|dist)(\/|$)/.test(path))).toEqual([]);
});
