import { logger, recordError, withSpan } from '@spanlab/telemetry';
import { NegativePrice } from '../orders/orders.repository.js';
import { couponRefused, type Attempt } from './failure.js';

export const attempt: Attempt = (checkout) =>
  withSpan('check out', async () => {
    try {
      return await checkout();
    } catch (error) {
      if (!(error instanceof NegativePrice)) throw error;
      // recordException only adds an event. This also sets the span's status, and reports the error once.
      recordError(error);
      logger.error({ err: error }, 'A coupon made a price negative');
      return couponRefused;
    }
  });
