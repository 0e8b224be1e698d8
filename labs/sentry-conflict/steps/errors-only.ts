import * as Sentry from '@sentry/nextjs';

/** Sentry set up rightly by hand, for the steps whose fault lies elsewhere. */
export function startSentryForErrors(): void {
  Sentry.init({
    enableOpenTelemetrySetup: false,
    tracePropagationTargets: [],
    integrations: [Sentry.openTelemetryIntegration()],
  });
}
