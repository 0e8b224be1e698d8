import { globSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { checkLab, loadCatalogue, sourcePath } from '@spanlab/labs';
import { describe, inject, test } from 'vitest';

const references = new Map();

describe.concurrent.for(await loadCatalogue())('$id', (lab) => {
  const attempts = (kind: string) => globSync(`labs/${lab.id}/attempts/${kind}.*.ts`).sort();
  const named = (files: string[]) => files.map((file) => [basename(file), file] as const);

  async function grade(file: string) {
    const { passes, verdicts, problem } = await checkLab(lab, {
      stack: inject('stack'),
      file: resolve(file),
      references,
    });
    return { passes, problem, unmet: verdicts.filter(({ met }) => !met) };
  }

  test('has a right attempt and three wrong ones, and no other file', ({ expect }) => {
    expect(attempts('right').length).toBeGreaterThanOrEqual(1);
    expect(attempts('wrong').length).toBeGreaterThanOrEqual(3);
    expect(globSync(`labs/${lab.id}/attempts/*`).sort()).toEqual([
      ...attempts('right'),
      ...attempts('wrong'),
    ]);
  });

  test.for(named([sourcePath(lab, 'fixed'), ...attempts('right')]))(
    '%s passes',
    async ([, file], { expect }) => {
      expect(await grade(file)).toEqual({ passes: true, unmet: [] });
    },
  );

  test.for(named(attempts('wrong')))('%s fails as its first line says', async ([, file], { expect }) => {
    const says = /^\/\/ Fails: (.+)/.exec(readFileSync(file, 'utf8'))?.[1];
    const { passes, unmet, problem } = await grade(file);
    const explained = { says, met: false, expected: expect.any(String), actual: expect.any(String) };
    expect(unmet, problem).toContainEqual(explained);
    expect(passes).toBe(false);
  });
});
