import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sourceFile } from './files.js';
import { gradeOf, keepGrade } from './grades.js';

test('a grade outlasts a change of line ends, and no other change', () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'spanlab-grades-'));
  vi.stubEnv('CHECKS_DIR', folder);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
  const lab = { id: 'waterfall' };
  const text = readFileSync(sourceFile(lab, 'broken'), 'utf8');

  keepGrade(lab, text.replaceAll('\n', '\r\n'), true);
  expect(gradeOf(lab)).toMatchObject({ passes: true });

  keepGrade(lab, `${text}// An edit.\n`, true);
  expect(gradeOf(lab)).toBeUndefined();
});
