import { appManifest } from '../libraries/app-package.js';
import { NEEDS_PATCHING } from '../libraries/catalogue.js';
import { isEnabled } from '../libraries/switches.js';
import { warnOnce } from '../notices.js';
import type { Build } from './manifest-route.js';

/** Server-side libraries that are not on Next's own list of externals. */
const BUNDLED_BY_DEFAULT = [
  ...['postgres', 'mysql', 'mysql2', 'tedious', 'cassandra-driver', 'knex', 'ioredis', 'iovalkey', 'redis'],
  ...['memcached', 'bullmq', 'amqplib', 'kafkajs', 'grpc', 'openai', 'winston', 'bunyan'],
];

/** Next copies the App Router's dependencies into its bundles, where no patch can reach them. */
export function warnOfBundledDependencies({ distDir, nextConfig }: Build): void {
  const { dependencies = {} } = appManifest();
  const bundled = BUNDLED_BY_DEFAULT.filter((name) => isEnabled(name))
    .flatMap((name) => NEEDS_PATCHING[name] ?? [])
    .filter(
      (name) => Object.hasOwn(dependencies, name) && !nextConfig.serverExternalPackages?.includes(name),
    );
  if (bundled.length === 0 || !process.getBuiltinModule('node:fs').existsSync(`${distDir}/server/app`))
    return;
  for (const name of bundled) {
    warnOnce(
      `library ${name}`,
      `${name} is not traced in App Router code, because Next bundles it. Add it to serverExternalPackages in next.config.`,
    );
  }
}
