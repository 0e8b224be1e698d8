import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from '../stock-sdk';

/** The first thing to try: whoever registers first wins, so let OpenTelemetry go first. */
export async function register(): Promise<void> {
  await startStockSdk();
  Sentry.init({ tracesSampleRate: 1 });
}

export const onRequestError = Sentry.captureRequestError;
