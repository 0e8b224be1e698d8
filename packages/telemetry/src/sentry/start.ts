import { addTraceDestination } from '../export/added-destinations.js';
import { contained } from '../notices.js';
import { isolateRequests } from './isolation.js';
import { linkSentry } from './link.js';
import { sentryTraces } from './otlp-endpoint.js';
import type { SentryExtras, SentrySdk } from './sdk.js';

/**
 * Starts Sentry for errors only, each linked to the active span. Call it in place of `Sentry.init`, with the
 * same options, and `sendTraces` to have Sentry store the traces too. It does nothing without a DSN.
 *
 * Reports get a `service.name` tag, and no request body, header or cookie. Up to 1,000 can wait to be sent
 * (`transportOptions.bufferSize`). The integrations `Http`, `NodeFetch`, `WinterCGFetch` and `Dedupe` are left
 * out, so there are no HTTP breadcrumbs or request sessions. `tracesSampleRate` has no effect.
 *
 * @example
 * import * as Sentry from '@sentry/node';
 * startSentry(Sentry, { release: 'shop@1.4.0' });
 */
export function startSentry<Options>(
  sentry: SentrySdk<Options>,
  options?: NoInfer<Options> & SentryExtras,
): void {
  contained('Starting Sentry', () => {
    if (linkSentry(sentry, options)) isolateRequests(sentry);
    const dsn = (options as { dsn?: string } | undefined)?.dsn ?? process.env.SENTRY_DSN;
    const isEnabled = (options as { enabled?: boolean } | undefined)?.enabled !== false;
    if (options?.sendTraces && dsn && isEnabled) sentryTraces(dsn).forEach(addTraceDestination);
  })();
}
