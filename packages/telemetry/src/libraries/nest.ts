import diagnostics from 'node:diagnostics_channel';
import { nest, watchNestExceptions, type ExceptionsHandlerClass } from '../http/nest-exceptions.js';
import { contained, warnOnce } from '../notices.js';
import { appRequire, packageDirectory } from './app-package.js';
import { bundledPackages } from './bundle.js';

const FIRST_REQUEST = 'http.server.request.start';

/** Looks for Nest when the first request arrives. An app that uses it has loaded it by then, as CJS or ESM. */
export function findNest(): void {
  const look = contained('Looking for Nest', () => {
    // Unsubscribing while Node walks the subscribers could make it skip one.
    queueMicrotask(() => diagnostics.unsubscribe(FIRST_REQUEST, look));
    if (nest.watched) return;
    if (bundledPackages().has('@nestjs/core')) {
      const advice = 'Import TelemetryModule.forRoot(), or mark @nestjs/* as external.';
      return warnOnce(
        'bundled Nest',
        `@nestjs/core is inside the app's bundle, so a 5xx span lacks its exception. ${advice}`,
      );
    }
    // Nest always loads reflect-metadata. Without it, Nest is at most installed.
    if (!('getOwnMetadata' in Reflect) || !packageDirectory('@nestjs/core')) return;
    const found = appRequire()('@nestjs/core/exceptions/exceptions-handler.js') as Record<string, unknown>;
    watchNestExceptions(found.ExceptionsHandler as ExceptionsHandlerClass);
  });
  diagnostics.subscribe(FIRST_REQUEST, look);
}
