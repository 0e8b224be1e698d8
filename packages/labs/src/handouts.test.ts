import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadCatalogue } from './catalogue.js';
import { repositoryRoot } from './repository.js';
import { sourceFile } from './sources/files.js';

const codeOf = (lines: string[]) =>
  lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('//'));

test.for(await loadCatalogue())('the handout of $id shows a fix that can be copied', (lab) => {
  const handout = readFileSync(`${repositoryRoot}/docs/labs/${lab.id}.md`, 'utf8');
  const fix = handout.slice(handout.indexOf('Show the fix'));
  const diff = /```diff\n(.*?)```/s.exec(fix)?.[1].split('\n');
  // An excerpt links to the whole file.
  if (!diff) return expect(fix).toContain(`/apps/${lab.pair.app}/${lab.pair.fixed})`);

  const source = (variant) => codeOf(readFileSync(sourceFile(lab, variant), 'utf8').split('\n'));
  const marked = (sign) => codeOf(diff.filter((line) => line[0] === sign).map((line) => line.slice(1)));
  expect(source('broken')).toEqual(expect.arrayContaining([...marked('-'), ...marked(' ')]));
  // This handout mends the stock set-up, where the fixed file replaces it with @spanlab/telemetry.
  if (lab.id === 'sentry-conflict') return;
  expect([...source('broken'), ...marked('+')].sort()).toEqual([...source('fixed'), ...marked('-')].sort());
});
