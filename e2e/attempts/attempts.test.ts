import { globSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkLab, type Lab, loadCatalogue, sourcePath } from '@spanlab/labs';
import { inject, test } from 'vitest';

const references = new Map();

async function grade(lab: Lab, file: string) {
  const { passes, verdicts, problem } = await checkLab(lab, {
    stack: inject('stack'),
    file: resolve(file),
    references,
  });
  return { passes, problem, unmet: verdicts.filter(({ met }) => !met) };
}

const labs = await loadCatalogue();
const attemptsOf = ({ id }: Lab, pattern: string) => globSync(`labs/${id}/attempts/${pattern}`).sort();

// No `describe` for each lab: the limit on tests at once would then hold for each of them, not for the file.
// The fixed files come first, so that each lab's reference is run once, and kept for its attempts.
for (const lab of labs) {
  const file = sourcePath(lab, 'fixed');
  test.concurrent(`${lab.id}: ${file} passes`, async ({ expect }) => {
    expect(await grade(lab, file)).toEqual({ passes: true, unmet: [] });
  });
}

for (const lab of labs) {
  const [right, wrong] = [attemptsOf(lab, 'right.*.{ts,yml}'), attemptsOf(lab, 'wrong.*.{ts,yml}')];

  test.concurrent(`${lab.id} has a right attempt and three wrong ones, and no other file`, ({ expect }) => {
    expect(right.length).toBeGreaterThanOrEqual(1);
    expect(wrong.length).toBeGreaterThanOrEqual(3);
    expect(attemptsOf(lab, '*')).toEqual([...right, ...wrong]);
  });

  test.concurrent.for(right)(`${lab.id}: %s passes`, async (file, { expect }) => {
    expect(await grade(lab, file)).toEqual({ passes: true, unmet: [] });
  });

  test.concurrent.for(wrong)(`${lab.id}: %s fails as its first line says`, async (file, { expect }) => {
    const says = /^(?:\/\/|#) Fails: (.+)/.exec(readFileSync(file, 'utf8'))?.[1];
    const { passes, unmet, problem } = await grade(lab, file);
    const explained = { says, met: false, expected: expect.any(String), actual: expect.any(String) };
    expect(unmet, problem).toContainEqual(explained);
    expect(passes).toBe(false);
  });
}
