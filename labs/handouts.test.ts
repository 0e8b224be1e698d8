import { existsSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCatalogue, repositoryRoot, sourcePath } from '@spanlab/labs';
import { describe, expect, test } from 'vitest';

const read = (file: string) => readFileSync(join(repositoryRoot, file), 'utf8');
const codeOf = (lines: string[]) =>
  lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('//'));
const labs = await loadCatalogue();

test('every folder is a lab', () => {
  const folders = globSync('*/README.md', { cwd: import.meta.dirname }).map((file) => file.split('/')[0]);
  expect(labs.map(({ id }) => id).sort()).toEqual(folders.sort());
});

describe.for(labs)('the handout of $id', (lab) => {
  const handout = read(`labs/${lab.id}/README.md`);

  test('shows a fix that can be copied', () => {
    const fix = handout.slice(handout.indexOf('Show the fix'));
    const diff = /```diff\n(.*?)```/s.exec(fix)?.[1].split('\n');
    // An excerpt links to the whole file.
    if (!diff) return expect(fix).toContain(`${sourcePath(lab, 'fixed').replace(`labs/${lab.id}/`, '(')})`);

    const source = (variant) => codeOf(read(sourcePath(lab, variant)).split('\n'));
    const marked = (sign) => codeOf(diff.filter((line) => line[0] === sign).map((line) => line.slice(1)));
    expect(source('broken')).toEqual(expect.arrayContaining([...marked('-'), ...marked(' ')]));
    expect([...source('broken'), ...marked('+')].sort()).toEqual([...source('fixed'), ...marked('-')].sort());
  });

  test('offers several causes, of which one is right', () => {
    expect(lab.causes.length).toBeGreaterThanOrEqual(3);
    expect(lab.causes.filter(({ isRight }) => isRight)).toHaveLength(1);
  });

  test('links to files that exist', () => {
    const targets = [...handout.matchAll(/\]\((?!http)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(import.meta.dirname, lab.id, target)))).toEqual([]);
  });
});
