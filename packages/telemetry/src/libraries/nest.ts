import diagnostics from 'node:diagnostics_channel';
import { nest, watchNestExceptions } from '../http/nest-exceptions.js';
import { contained, warnOnce } from '../notices.js';
import { appRequire, packageDirectory, readManifest } from './app-package.js';
import { bundledPackages } from './bundle.js';
import { notTraced, onLoad } from './loads.js';
import * as patches from './patches.cjs';
import { isEnabled } from './switches.js';

type Exports = Record<string, { prototype: never } | undefined>;

interface NestClass {
  name: string;
  file: string;
  className: string;
  patch(prototype: never): void;
}

const FIRST_REQUEST = 'http.server.request.start';
const MICROSERVICES = '@nestjs/microservices';
const FIRST_ESM_MAJOR = 12;

/** Nest publishes no events. These classes have kept their files and their methods from Nest 10 to 12. */
const CLASSES: NestClass[] = [
  {
    name: '@nestjs/core',
    file: 'exceptions/exceptions-handler.js',
    className: 'ExceptionsHandler',
    patch: (prototype) => watchNestExceptions({ prototype }),
  },
  {
    name: '@nestjs/common',
    file: 'services/console-logger.service.js',
    className: 'ConsoleLogger',
    patch: (prototype) => isEnabled('nestjs-logger') && patches.nestLogger().linkConsoleLogger(prototype),
  },
  {
    name: MICROSERVICES,
    file: 'listeners-controller.js',
    className: 'ListenersController',
    patch: (prototype) => patches.nestHandlers().traceHandlers(prototype),
  },
  {
    name: MICROSERVICES,
    file: 'exceptions/rpc-exceptions-handler.js',
    className: 'RpcExceptionsHandler',
    patch: (prototype) => patches.nestHandlers().watchRpcExceptions(prototype),
  },
  {
    name: MICROSERVICES,
    file: 'client/client-proxy.js',
    className: 'ClientProxy',
    patch: (prototype) => patches.nestClients().traceClients(prototype),
  },
];

/** Patches Nest as it loads, or at once if it has loaded, as CommonJS or as ES modules. */
export function findNest(): void {
  for (const wanted of CLASSES) {
    onLoad<Exports>({ name: wanted.name, file: wanted.file, esm: true }, (exports) => apply(wanted, exports));
  }
  // By then every import of the entry file has run, and Nest, whose start is async, has registered no handler.
  queueMicrotask(patchImported);
  warnIfBundled();
}

/** For a request that ended with no route. Only Nest's are all on one router, where they can be looked up. */
export function routeBehindMiddleware(request: object, status: number | undefined): string | undefined {
  return nest.watched && status !== 404 ? patches.nestRoutes().intendedRoute(request) : undefined;
}

function apply({ name, file, className, patch }: NestClass, exports: Exports): void {
  const found = exports[className];
  if (found) patch(found.prototype);
  else notTraced({ name }, `this version has no ${className} in ${file}`);
}

/** The loader reaches ES modules that were read before the start through `import()`, which Nest's start can outrun. */
const patchImported = contained('Looking for Nest', (): void => {
  // Nest always loads reflect-metadata. Without it, Nest is at most installed.
  if (!('getOwnMetadata' in Reflect)) return;
  for (const wanted of CLASSES) {
    const directory = packageDirectory(wanted.name);
    if (!directory || Number.parseInt(readManifest(directory)?.version ?? '0', 10) < FIRST_ESM_MAJOR)
      continue;
    if (!bundledPackages().has(wanted.name))
      apply(wanted, appRequire()(`${directory}/${wanted.file}`) as Exports);
  }
});

/** Only when a request arrives is it known whether the bundle has imported the module. */
function warnIfBundled(): void {
  const look = contained('Looking for Nest', () => {
    // Unsubscribing while Node walks the subscribers could make it skip one.
    queueMicrotask(() => diagnostics.unsubscribe(FIRST_REQUEST, look));
    if (nest.watched || !bundledPackages().has('@nestjs/core')) return;
    const advice = 'Import TelemetryModule.forRoot(), or mark @nestjs/* as external.';
    warnOnce(
      'bundled Nest',
      `@nestjs/core is inside the app's bundle, so a 5xx span lacks its exception. ${advice}`,
    );
  });
  diagnostics.subscribe(FIRST_REQUEST, look);
}
