import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatNumber, repositoryRoot } from '@spanlab/labs';
import { npm } from '../npm.js';
import type { BenchOptions, BenchSection } from '../section.js';
import { measureInstall, type Install } from './install.js';

/** What OpenTelemetry's guide to zero-code instrumentation installs. */
const STOCK = ['@opentelemetry/api', '@opentelemetry/auto-instrumentations-node'];

/** Installs the packed telemetry package and the stock set-up, each into an empty project. */
export async function run({ signal, progress }: BenchOptions): Promise<BenchSection> {
  const manifest = await readFile(join(repositoryRoot, 'bench/package.json'), 'utf8');
  const { dependencies } = JSON.parse(manifest) as { dependencies: Record<string, string> };
  const dir = await mkdtemp(join(tmpdir(), 'spanlab-size-'));
  try {
    progress('Size: installing @spanlab/telemetry and the stock set-up from npm into a temporary folder');
    const tarball = await npm(dir, ['pack', join(repositoryRoot, 'packages/telemetry')], signal);
    const ours = await measureInstall(join(dir, 'ours'), [join(dir, tarball.trim())], signal);
    const wanted = STOCK.map((name) => `${name}@${dependencies[name]}`);
    return report(ours, await measureInstall(join(dir, 'stock'), wanted, signal));
  } finally {
    await rm(dir, { recursive: true, force: true });
  }
}

function report(ours: Install, stock: Install): BenchSection {
  const installs = Object.entries({ '@spanlab/telemetry': ours, 'Stock OpenTelemetry': stock });
  const describe = ({ packages, megabytes }: Install): string =>
    `${packages} packages, ${formatNumber(megabytes)} MB`;
  const result = `${describe(ours)} (stock: ${describe(stock)})`;
  const met = ours.packages < stock.packages && ours.megabytes < stock.megabytes;
  const targets = [{ goal: 'Fewer packages and fewer MB than stock', measured: result, met }];
  const tables = [
    {
      columns: ['Set-up', 'Packages', 'Files, MB', 'On disk, MB'],
      rows: installs.map(([label, one]) => [label, one.packages, one.megabytes, one.diskMegabytes]),
    },
  ];
  return {
    id: 'size',
    title: 'Installed size',
    summary: [{ measure: 'Telemetry: installed size', result, targets }],
    method: [
      `\`npm install\` into an empty project, with scripts off: the packed \`@spanlab/telemetry\`, against ${STOCK.map((name) => `\`${name}\``).join(' and ')}. "Files" adds up the sizes of the files in \`node_modules\`. "On disk" adds up their blocks, as \`du\` does, and depends on the file system.`,
    ],
    tables,
    pageTables: tables,
    charts: [
      { title: 'Files', unit: 'MB', bars: installs.map(([label, one]) => ({ label, value: one.megabytes })) },
      { title: 'Packages', unit: '', bars: installs.map(([label, one]) => ({ label, value: one.packages })) },
    ],
    targets,
    data: { ours, stock },
  };
}
