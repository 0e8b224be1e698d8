import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from '../stock-sdk';

/** Links the errors. Sentry still keeps its scopes in a context manager that lost the race to register. */
export async function register(): Promise<void> {
  await startStockSdk();
  Sentry.init({ tracesSampleRate: 1, integrations: [Sentry.openTelemetryIntegration()] });
}

export const onRequestError = Sentry.captureRequestError;
