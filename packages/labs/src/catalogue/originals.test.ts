import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sourceFile } from './files.js';
import { isEdited, keepOriginals, restoreLab } from './originals.js';

const lab = { id: 'example' };

function checkout(remember: (root: string) => void = () => undefined) {
  const root = mkdtempSync(path.join(tmpdir(), 'spanlab-restore-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const file = sourceFile(lab, 'broken', root);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, 'original\n');
  remember(root);
  return { root, file };
}

function commit(root: string) {
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'first']]) {
    execFileSync('git', args, { cwd: root, stdio: 'ignore' });
  }
}

describe.for([
  { from: 'git', remember: commit },
  { from: "the first build's copy", remember: (root: string) => keepOriginals([lab], root) },
])('restoring from $from', ({ remember }) => {
  test('puts the file back and keeps the edit, also after a rebuild', () => {
    const { root, file } = checkout(remember);
    writeFileSync(file, 'my fix');
    keepOriginals([lab], root);
    expect(isEdited(lab, root)).toBe(true);

    const { backup } = restoreLab(lab, root);

    expect(readFileSync(file, 'utf8')).toBe('original\n');
    expect(readFileSync(path.join(root, backup!), 'utf8')).toBe('my fix');
    expect(isEdited(lab, root)).toBe(false);
  });

  test('brings back a deleted file', () => {
    const { root, file } = checkout(remember);
    rmSync(file);
    restoreLab(lab, root);
    expect(readFileSync(file, 'utf8')).toBe('original\n');
  });

  test.for(['original\r\n', '\uFEFForiginal\r\n'])('takes %j for no edit', (text) => {
    const { root, file } = checkout(remember);
    writeFileSync(file, text);
    expect(isEdited(lab, root)).toBe(false);
    expect(restoreLab(lab, root)).toMatchObject({ changed: false });
  });

  test('keeps the line ends of a CRLF checkout', () => {
    const { root, file } = checkout(remember);
    writeFileSync(file, 'my fix\r\n');
    expect(restoreLab(lab, root)).toMatchObject({ changed: true });
    expect(readFileSync(file, 'utf8')).toBe('original\r\n');
  });

  test('says when there is no edit', () => {
    expect(restoreLab(lab, checkout(remember).root)).toMatchObject({ changed: false });
  });
});

test('with no copy to restore from, the edit stays', () => {
  const { root, file } = checkout();
  writeFileSync(file, 'my fix');
  expect(() => restoreLab(lab, root)).toThrow('Neither git nor the build has a copy');
  expect(readFileSync(file, 'utf8')).toBe('my fix');
});
