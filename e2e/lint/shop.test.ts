import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';

const root = join(import.meta.dirname, '../..');

/** `spanlab` and `label` are other words, and `isBroken`, `labKey`, `LAB_KEY` and `withVariant` are not. */
function workshopWordsIn(text: string): string[] {
  const words = text.replace(/([a-z])([A-Z])/g, '$1 $2');
  return words.match(/(?<![a-z])(?:labs?|variants?|is Broken(?=\()|workshops?)(?![a-z])/gi) ?? [];
}

it('knows a word of the workshop when it sees one', () => {
  expect(workshopWordsIn("isBroken(); labKey; LAB_KEY; withVariant; '?lab='")).toHaveLength(5);
  expect(workshopWordsIn('@spanlab/service label available invariant')).toEqual([]);
});

it.each(['apps/gateway', 'apps/orders', 'apps/leaderboard', 'packages/service'])(
  '%s has no word of labs',
  (folder) => {
    const files = globSync(`${folder}/**`, {
      cwd: root,
      exclude: ['**/{dist,node_modules,generated}'],
    }).filter((file) => statSync(join(root, file)).isFile());
    const found = files.flatMap((file) =>
      workshopWordsIn(`${file}\n${readFileSync(join(root, file), 'utf8')}`).map((word) => `${file}: ${word}`),
    );

    expect(files.length).toBeGreaterThan(10);
    expect(found).toEqual([]);
  },
);
