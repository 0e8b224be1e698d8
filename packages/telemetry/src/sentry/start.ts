import { contained } from '../notices.js';
import { isolateRequests } from './isolation.js';
import { linkSentry } from './link.js';
import type { SentrySdk } from './sdk.js';

/**
 * Starts Sentry for errors only, each linked to the active span. Call it in place of `Sentry.init`, with the
 * same options. It does nothing without a DSN.
 *
 * @example
 * import * as Sentry from '@sentry/node';
 * startSentry(Sentry, { release: 'shop@1.4.0' });
 */
export function startSentry<Options>(sentry: SentrySdk<Options>, options?: NoInfer<Options>): void {
  contained('Starting Sentry', () => {
    if (linkSentry(sentry, options)) isolateRequests(sentry);
  })();
}
