import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from './stock-sdk';

export async function register(): Promise<void> {
  // From Sentry's guide. The DSN comes from SENTRY_DSN.
  Sentry.init({ tracesSampleRate: 1 });

  // From OpenTelemetry's guide.
  await startStockSdk();
}

export const onRequestError = Sentry.captureRequestError;
