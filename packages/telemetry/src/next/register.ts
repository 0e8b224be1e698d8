import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';
import { startSentry } from '../sentry/start.js';
import { running } from '../start/running.js';
import { startTelemetry } from '../start/start.js';
import { DEFAULT_BROWSER_PATH } from './browser/limits.js';
import { joinNext } from './join.js';
import type { NextOptions } from './options.js';
import { nameTraceInResponses } from './requests.js';

const once = processWide('next', () => ({ done: false }));

/**
 * The whole of `register` in `instrumentation.ts`, on Node and on edge. It never throws.
 *
 * @example export const register = () => registerTelemetry({ serviceName: 'shop', sentry: Sentry });
 */
export function registerTelemetry<SentryOptions>(options: NextOptions<SentryOptions> = {}): void {
  const { sentry, sentryOptions, browserPath = DEFAULT_BROWSER_PATH, http, ...rest } = options;
  startTelemetry({ ...rest, http: { ...http, ignorePaths: [browserPath, ...(http?.ignorePaths ?? [])] } });
  if (once.done) return;
  once.done = true;

  if (sentry) startSentry(sentry, sentryOptions);
  contained('Joining Next', () => {
    joinNext();
    if (running.pipeline) nameTraceInResponses();
  })();
}
