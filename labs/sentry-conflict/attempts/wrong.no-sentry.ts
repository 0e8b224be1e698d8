// Fails: Every error is linked to its trace
// Ends the conflict, and the error reports with it.
import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from './stock-sdk';

export async function register(): Promise<void> {
  await startStockSdk();
}

export const onRequestError = Sentry.captureRequestError;
