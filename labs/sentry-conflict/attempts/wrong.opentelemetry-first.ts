// Fails: Every error carries its own request's tag
// The options are right. On edge, though, Sentry keeps its scopes in a context manager that now loses the race.
import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from './stock-sdk';

export async function register(): Promise<void> {
  await startStockSdk();

  Sentry.init({
    enableOpenTelemetrySetup: false,
    tracePropagationTargets: [],
    integrations: (defaults) => [...defaults, Sentry.openTelemetryIntegration()],
  });
}

export const onRequestError = Sentry.captureRequestError;
