import { context } from '@opentelemetry/api';

export interface ApiGlobals {
  version?: string;
  diag?: unknown;
  logs?: unknown;
  trace?: { getDelegate?(): object };
}

const API = Symbol.for('opentelemetry.js.api.1');
/** Before API 1.10, logs had a package and a global of their own. */
const OLDER_LOGS = Symbol.for('io.opentelemetry.js.api.logs');
const realm = globalThis as { [API]?: ApiGlobals; [OLDER_LOGS]?: (version: number) => unknown };
let joined: ApiGlobals | undefined;

/** What the copies of `@opentelemetry/api` in this process have registered. */
export function apiGlobals(): ApiGlobals | undefined {
  return realm[API];
}

/**
 * Lets our copy of the API use an SDK that an older copy registered. It would refuse, in silence, because the
 * older may lack newer calls; spans, metrics and context need none. The API checks the version once for each
 * global object, so it is shown a newer one for that moment.
 */
export function joinOlderApi(): void {
  const globals = realm[API];
  if (!globals?.trace || globals === joined) return;
  joined = globals;
  const { version } = globals;
  if (!/^1\.\d\./.test(version ?? '') || !Reflect.set(globals, 'version', '1.999.0')) return;
  context.active();
  globals.version = version;
  globals.logs ??= realm[OLDER_LOGS]?.(1);
}
