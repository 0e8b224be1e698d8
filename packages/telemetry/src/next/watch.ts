import { onLoad } from '../libraries/loads.js';
import * as patches from '../libraries/patches.cjs';
import type { ErrorHooks, NextServer } from './server.js';

/** Joins Next when its server loads, so that the preload alone is enough. */
export function findNext(): void {
  onLoad<{ default: { prototype: NextServer } }>(
    { name: 'next', file: 'dist/server/next-server.js' },
    (exports) => patches.next().watchServer(exports.default.prototype),
  );
  onLoad<ErrorHooks>(
    { name: 'next', file: 'dist/server/lib/router-utils/instrumentation-globals.external.js' },
    (exports) => patches.next().withErrorsRecorded(exports),
  );
}
