import type { Ioredis } from '../databases/ioredis.js';
import type { BullMq } from '../messaging/bullmq.js';
import { notTraced, onLoad, onPackage, type Target } from './loads.js';
import * as patches from './patches.cjs';
import { isEnabled } from './switches.js';

interface Class {
  prototype: object;
}

/** Patches the prototype of the class that a file exports, as a whole or under `key`. */
function onClass(target: Target, key: string | undefined, patch: (prototype: object) => void): void {
  onLoad<Class & Record<string, Class>>(target, (exports) => {
    patch(((key && exports[key]) || exports).prototype);
  });
}

function traceMysql(name: string, majors: [number, number]): void {
  onClass({ name, majors, file: /^lib\/(?:base\/)?connection\.js$/i }, undefined, (prototype) =>
    patches.mysql().traceConnection(prototype),
  );
  onClass({ name, majors, file: /^lib\/(?:base\/)?pool\.js$/i }, undefined, (prototype) =>
    patches.mysql().tracePool(prototype),
  );
}

function traceIoredis(name: string, majors: [number, number]): void {
  onLoad<Ioredis>({ name, majors }, (exports) => patches.ioredis().traceIoredis(exports));
}

/** The libraries that this package patches itself, by the names that OTEL_NODE_DISABLED_INSTRUMENTATIONS uses. */
const PATCHED: Record<string, () => void> = {
  mysql: () => traceMysql('mysql', [2, 2]),
  mysql2: () => traceMysql('mysql2', [1, 3]),
  ioredis: () => traceIoredis('ioredis', [2, 6]),
  iovalkey: () => traceIoredis('iovalkey', [0, 0]),
  postgres() {
    const target: Target = { name: 'postgres', majors: [3, 4], esm: true };
    onClass({ ...target, file: /^(?:cjs\/)?src\/query\.js$/ }, 'Query', (prototype) =>
      patches.postgres().traceQueries(prototype),
    );
    onLoad({ ...target, file: 'cjs/src/connection.js' }, (create) =>
      patches.postgres().traceConnections(create),
    );
    onLoad<{ default: unknown }>(
      { ...target, file: 'src/connection.js', replaces: ['default'], when: ({ major }) => major === 3 },
      (exports) => ({ default: patches.postgres().traceConnections(exports.default) }),
    );
  },
  mongodb() {
    // Version 3 is left to upstream.
    const target: Target = { name: 'mongodb', when: ({ major }) => major >= 4 && major <= 7 };
    onPackage(
      'mongodb',
      (library) => library.major > 7 && notTraced(library, 'this package supports versions 3 to 7'),
    );
    onClass({ ...target, file: 'lib/cmap/connection.js' }, 'Connection', (prototype) =>
      patches.mongodb().traceCommands(prototype),
    );
    onClass({ ...target, file: 'lib/cmap/connection_pool.js' }, 'ConnectionPool', (prototype) =>
      patches.mongodb().tracePool(prototype),
    );
    onClass({ ...target, file: 'lib/sdam/topology.js' }, 'Topology', (prototype) =>
      patches.mongodb().bindWaiters(prototype, 'selectServer'),
    );
  },
  redis() {
    // Upstream makes the spans. The pool runs a waiting task in the context of the one before it.
    onClass({ name: '@redis/client', file: 'dist/lib/client/pool.js' }, 'RedisClientPool', (prototype) =>
      patches.callbacks().bindCallbacksOf(prototype, ['execute']),
    );
  },
  'p-limit'() {
    // Later versions keep the context themselves.
    onLoad({ name: 'p-limit', when: ({ major }) => major < 4 }, (create) =>
      patches.limiters().bindLimiters(create),
    );
    onLoad<{ default: unknown }>(
      { name: 'p-limit', when: ({ major }) => major === 4, replaces: ['default'] },
      (exports) => ({
        default: patches.limiters().bindLimiters(exports.default),
      }),
    );
  },
  'p-queue': () =>
    onClass({ name: 'p-queue' }, 'default', (prototype) => patches.limiters().bindTasksOf(prototype, 'add')),
  bottleneck: () =>
    onClass({ name: 'bottleneck' }, undefined, (prototype) =>
      patches.limiters().bindTasksOf(prototype, 'schedule'),
    ),
  bullmq: () =>
    onLoad<BullMq>({ name: 'bullmq', majors: [3, 6] }, (exports) => patches.bullmq().traceBullMq(exports)),
  pino: () =>
    onLoad({ name: 'pino', file: 'lib/proto.js' }, (proto, library) =>
      patches.pino().linkPino(proto, library),
    ),
};

export function tracePatchedLibraries(): void {
  for (const [name, watch] of Object.entries(PATCHED)) if (isEnabled(name)) watch();
}
