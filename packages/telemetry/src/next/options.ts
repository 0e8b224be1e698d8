import type { SentryExtras, SentrySdk } from '../sentry/sdk.js';
import type { TelemetryOptions } from '../settings/options.js';

export interface NextOptions<SentryOptions = never> extends TelemetryOptions {
  /** `import * as Sentry from '@sentry/nextjs'`. It is started as by `startSentry`. */
  sentry?: SentrySdk<SentryOptions>;
  /** What you would give to `Sentry.init`. */
  sentryOptions?: NoInfer<SentryOptions> & SentryExtras;
  /** The route that exports `receiveBrowserSpans`, so that it is not traced. Default: `/api/telemetry`. */
  browserPath?: string;
}
