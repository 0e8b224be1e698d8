import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from '../stock-sdk';
import { startSentryForErrors } from './errors-only';

/** The lab preloads the stock auto-instrumentations, which trace requests and calls that Next traces too. */
export async function register(): Promise<void> {
  startSentryForErrors();
  // A preload does not reach into the edge sandbox.
  if (process.env.NEXT_RUNTIME === 'edge') await startStockSdk();
}

export const onRequestError = Sentry.captureRequestError;
