// Fails: An error that a page does not catch is reported, with its trace
// Only the errors that the app reports by hand reach Sentry.
import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from './stock-sdk';

export async function register(): Promise<void> {
  // From Sentry's guide. The DSN comes from SENTRY_DSN.
  Sentry.init({
    // OpenTelemetry owns tracing. Sentry gets the errors, each with the ids of the active span.
    enableOpenTelemetrySetup: false,
    tracePropagationTargets: [],
    integrations: [Sentry.openTelemetryIntegration()],
  });

  // From OpenTelemetry's guide.
  await startStockSdk();
}

export function onRequestError(error: unknown): void {
  console.error(error);
}
