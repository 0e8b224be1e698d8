// Fails: A failed payment is still answered as an outage, not as a bad coupon
import { logger, recordError, withSpan } from '@spanlab/telemetry';
import { couponRefused, type Attempt } from './failure.js';

export const attempt: Attempt = (checkout) =>
  withSpan('check out', async () => {
    try {
      return await checkout();
    } catch (error) {
      recordError(error);
      logger.error({ err: error }, 'Checkout failed');
      return couponRefused;
    }
  });
