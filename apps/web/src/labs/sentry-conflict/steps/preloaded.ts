import * as Sentry from '@sentry/nextjs';
import { startSentryForErrors } from './errors-only';

/** The lab preloads the stock auto-instrumentations, which trace requests and calls that Next traces too. */
export const register = startSentryForErrors;

export const onRequestError = Sentry.captureRequestError;
