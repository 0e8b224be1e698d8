import { logger, recordError, withSpan } from '@spanlab/telemetry';
import { NegativePrice } from '../orders/orders.repository.js';
import { couponRefused, type Attempt } from './failure.js';

// The error passes through the span, which marks it, and is handled outside.
export const attempt: Attempt = (checkout) =>
  withSpan('check out', checkout).catch((error: unknown) => {
    if (!(error instanceof NegativePrice)) throw error;
    recordError(error);
    logger.error(`Refused a coupon: ${error.message}`);
    return couponRefused;
  });
