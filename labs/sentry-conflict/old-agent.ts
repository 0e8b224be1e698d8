import { cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { LabContext } from '@spanlab/labs/kit';

/** Any call that registers something will do. It stamps the process with this copy's version. */
const AGENT = `const { diag, DiagConsoleLogger, DiagLogLevel } = require('@opentelemetry/api');
diag.setLogger(new DiagConsoleLogger(), DiagLogLevel.NONE);
`;

/**
 * Lays out what npm installs when a dependency pins an older API: today's at the top, 1.9 nested below.
 * It is made afresh outside the repository, whose own tree has one copy.
 */
export async function installOldAgent(context: LabContext): Promise<{ project: string; preload: string }> {
  const project = await mkdtemp(path.join(tmpdir(), 'spanlab-two-apis-'));
  context.defer(() => rm(project, { recursive: true, force: true }));
  const agent = path.join(project, 'node_modules/old-agent');
  await mkdir(agent, { recursive: true });

  await install(project, { name: 'web', dependencies: { 'old-agent': '1.0.0' } }, '@opentelemetry/api');
  await install(agent, { name: 'old-agent', dependencies: {} }, 'otel-api-1.9');
  await writeFile(path.join(agent, 'index.js'), AGENT);
  return { project, preload: path.join(agent, 'index.js') };
}

async function install(
  dir: string,
  manifest: { name: string; dependencies: object },
  api: string,
): Promise<void> {
  const entry = createRequire(import.meta.url).resolve(api);
  const source = entry.slice(0, entry.lastIndexOf(path.normalize(api)) + api.length);
  const filter = (file: string): boolean => !/\.(map|[cm]?ts)$/.test(file);
  await cp(source, path.join(dir, 'node_modules/@opentelemetry/api'), { recursive: true, filter });
  const dependencies = { ...manifest.dependencies, '@opentelemetry/api': '*' };
  await writeFile(
    path.join(dir, 'package.json'),
    JSON.stringify({ ...manifest, version: '1.0.0', dependencies }),
  );
}
