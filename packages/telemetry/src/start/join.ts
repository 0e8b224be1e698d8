import { bindInstruments } from '../metrics/registry.js';
import { contained, warnOnce } from '../notices.js';
import { applyLiveOptions } from '../settings/apply-live.js';
import type { LiveOptions } from '../settings/live-options.js';
import { apiGlobals, joinOlderApi } from './older-api.js';

/**
 * For an app that starts its own OpenTelemetry SDK: call it after that start, in place of `startTelemetry`.
 * Decorators, instruments and `logger` then feed that SDK. It instruments nothing and never throws, and flushing
 * is left to that SDK.
 */
export function joinSdk(options: Pick<LiveOptions, 'redaction' | 'logs' | 'seriesLimit'> = {}): void {
  join(options);
}

const join = contained('Joining the SDK', (options: LiveOptions): void => {
  applyLiveOptions(options);
  if (!apiGlobals()?.trace)
    return warnOnce('join', 'joinSdk found no tracer provider. Call it after your SDK has started.');
  joinOlderApi();
  bindInstruments();
});
