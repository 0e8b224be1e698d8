import { chown, copyFile, mkdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { freePort, LOOPBACK } from '../processes/ports.js';
import { startService, type Service } from '../processes/service.js';
import { answers } from '../processes/wait-for.js';
import type { OpenSearchInstall } from './programs.js';

/** OpenSearch refuses to run as root, so root hands it to this account. */
const NOBODY = { uid: 65_534, gid: 65_534 };

/** One node on loopback, with a small heap. It writes only under `dir`, which the account `nobody` must be able to reach. */
export async function startOpenSearch(
  install: OpenSearchInstall,
  dir: string,
): Promise<{ url: string; service: Service }> {
  const account = process.getuid?.() === 0 ? NOBODY : undefined;
  // A home of its own, with no plugins: those of a release include cloud discovery and GeoIP downloads.
  const home = join(dir, 'opensearch');
  for (const folder of ['.', 'config', 'data', 'extensions', 'logs', 'plugins', 'tmp']) {
    await mkdir(join(home, folder), { recursive: true });
    if (account) await chown(join(home, folder), account.uid, account.gid);
  }
  for (const folder of ['agent', 'bin', 'lib', 'modules']) {
    await symlink(join(install.home, folder), join(home, folder));
  }
  for (const file of ['config/jvm.options', 'config/log4j2.properties']) {
    await copyFile(join(install.home, file), join(home, file));
  }
  const port = await freePort();
  const settings = {
    'discovery.type': 'single-node',
    'network.host': LOOPBACK,
    'http.port': port,
    'transport.port': await freePort(),
    // The limits are shares of the whole disk, so a laptop with gigabytes free could still refuse writes.
    'cluster.routing.allocation.disk.threshold_enabled': false,
  };
  await writeFile(join(home, 'config/opensearch.yml'), stringify(settings));

  const url = `http://${LOOPBACK}:${port}`;
  const service = await startService({
    name: 'OpenSearch',
    command: join(home, 'bin/opensearch'),
    cwd: home,
    ...account,
    inheritEnv: false,
    env: {
      PATH: process.env.PATH,
      OPENSEARCH_HOME: home,
      OPENSEARCH_JAVA_HOME: install.javaHome,
      OPENSEARCH_JAVA_OPTS: `-Xms768m -Xmx768m -XX:-AlwaysPreTouch ${process.env.OPENSEARCH_JAVA_OPTS ?? ''}`,
      OPENSEARCH_TMPDIR: join(home, 'tmp'),
    },
    logFile: join(dir, 'logs/opensearch.log'),
    // One node has nowhere to put replicas, so it is never green.
    isReady: () => answers(`${url}/_cluster/health?wait_for_status=yellow&timeout=1s`),
    // It takes minutes on a busy machine.
    readyTimeoutMs: 600_000,
  });
  return { url, service };
}
