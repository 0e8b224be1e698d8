import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { allManifests, type Manifest, type Row } from './harness/manifest.js';

const REFERENCE = join(import.meta.dirname, '../../packages/telemetry/REFERENCE.md');
const BLOCK = /(<!-- support table.*?-->\n)[^]*?(<!-- end of support table -->)/;
const GROUPS = ['Framework', 'Database', 'Messaging', 'Client', 'Logger', 'Beside', 'Set-up'];

function versionOf({ name, dependencies = {} }: Manifest, row: Row): string {
  const version = row.version ?? dependencies[row.package ?? '']?.replace(/^npm:.+@/, '');
  if (version === undefined)
    throw new Error(`In ${name}, the row ${row.name} needs a pinned package or a version.`);
  if (!GROUPS.includes(row.group))
    throw new Error(`In ${name}, the group must be one of ${GROUPS.join(', ')}.`);
  return version;
}

function supportTable(): string {
  const order = new Intl.Collator('en', { numeric: true }).compare;
  const rows = allManifests()
    .flatMap((manifest) => manifest.matrix.rows.map((row) => ({ ...row, version: versionOf(manifest, row) })))
    .sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) || order(a.name, b.name));
  const lines = [...Map.groupBy(rows, ({ name }) => name)].map(([name, same]) => {
    const versions = [...new Set(same.map(({ version }) => version))].sort(order).join(', ');
    const traced = [...new Set(same.flatMap(({ traced }) => traced ?? []))].join('. ');
    return [same[0]!.group, name, versions, traced].map((cell) => cell.replaceAll('|', '\\|'));
  });
  const head = [['Kind', 'Name', 'Tested versions', 'What you get'], Array(4).fill('-')];
  return [...head, ...lines].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

test('the reference has the current support table ("npm run test:matrix -- support-table -u" writes it)', async () => {
  const reference = readFileSync(REFERENCE, 'utf8');
  expect(reference).toMatch(BLOCK);
  const table = await format(supportTable(), { ...(await resolveConfig(REFERENCE)), parser: 'markdown' });
  await expect(reference.replace(BLOCK, (_, start, end) => `${start}\n${table}\n${end}`)).toMatchFileSnapshot(
    REFERENCE,
  );
});
