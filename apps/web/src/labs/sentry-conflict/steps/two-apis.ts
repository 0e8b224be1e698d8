import * as Sentry from '@sentry/nextjs';
import { startStockSdk } from '../stock-sdk';
import { startSentryForErrors } from './errors-only';

/** Nothing here is wrong. The lab preloads an agent that has already used its own, older copy of the API. */
export async function register(): Promise<void> {
  startSentryForErrors();
  await startStockSdk();
}

export const onRequestError = Sentry.captureRequestError;
