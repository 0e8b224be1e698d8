import { createHash } from 'node:crypto';
import { existsSync, globSync, realpathSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { StackError } from '../errors.js';
import { repoRoot } from '../paths.js';
import { runChild } from '../processes/child.js';
import { cachedProgram } from '../programs/cache.js';
import { onPath } from '../programs/on-path.js';
import type { Environment, Progress } from '../types.js';

export const SETTINGS_DIR: string = join(repoRoot, 'infra/production');

export interface OpenSearchInstall {
  /** Holds `bin`, `lib` and `modules`. */
  home: string;
  javaHome: string | undefined;
}

const GET_OPENSEARCH =
  'Run "micromamba create -y -p /opt/opensearch -c conda-forge opensearch=3.5", or unpack a release, and set SPANLAB_OPENSEARCH_HOME to that folder.';

/** From SPANLAB_OPENSEARCH_HOME, which is a release's folder or a conda prefix, else from PATH. */
export function findOpenSearch(env: Environment): OpenSearchInstall {
  const given = env.SPANLAB_OPENSEARCH_HOME;
  const script = onPath(['opensearch'], given ? { PATH: resolve(given, 'bin') } : env);
  if (!script) {
    const problem = given
      ? `SPANLAB_OPENSEARCH_HOME is ${JSON.stringify(given)}, which has no bin/opensearch.`
      : 'OpenSearch is not on PATH.';
    throw new StackError(`${problem} ${GET_OPENSEARCH}`);
  }
  const home = dirname(dirname(realpathSync(script)));
  // A release brings its own Java, and conda puts one in the prefix.
  const javaHome = [
    env.OPENSEARCH_JAVA_HOME,
    join(home, 'jdk'),
    join(home, '../../lib/jvm'),
    env.JAVA_HOME,
  ].find((folder) => folder && existsSync(join(folder, 'bin/java')));
  return { home, javaHome };
}

/** The library that gives one process a hosts file of its own. */
export function findNssWrapper(): string {
  const [library] = globSync('/usr/{lib,lib64,lib/*-linux-*}/libnss_wrapper.so');
  if (library) return library;
  throw new StackError(
    'nss_wrapper is missing, and the router needs it to find the samplers by name. Install it (on Debian: apt-get install libnss-wrapper).',
  );
}

/** The collector in infra/production/router, built once for each version of that folder. */
export async function findRouter(env: Environment, onProgress?: Progress): Promise<string> {
  const sources = await Promise.all(
    ['go.mod', 'main.go'].map(async (name) => ({
      name,
      text: await readFile(join(SETTINGS_DIR, 'router', name), 'utf8'),
    })),
  );
  const version = createHash('sha256').update(JSON.stringify(sources)).digest('hex').slice(0, 12);
  return cachedProgram(`router-${version}`, 'router', env, async (scratch) => {
    const go = onPath(['go'], env);
    if (!go)
      throw new StackError('Building the router needs Go 1.25 or later. Install it from https://go.dev/dl.');
    onProgress?.("Downloading the collector's Go modules and building the router. This takes minutes, once");
    for (const { name, text } of sources) await writeFile(join(scratch, name), text);
    await runChild({
      name: 'Building the router, which needs Go and a C compiler (on Debian: apt-get install gcc),',
      command: go,
      args: ['build', '-mod=mod', '-o', 'router', '.'],
      cwd: scratch,
      // Without cgo, Go resolves names by itself, and nss_wrapper is never asked.
      env: { ...env, GOWORK: 'off', CGO_ENABLED: '1' },
    });
  });
}
