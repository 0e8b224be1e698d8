// Fails: The failure's trace, log or report gives its real cause
import { logger, recordError, withSpan } from '@spanlab/telemetry';
import { NegativePrice } from '../orders/orders.repository.js';
import { couponRefused, type Attempt } from './failure.js';

export const attempt: Attempt = (checkout) =>
  withSpan('check out', async () => {
    try {
      return await checkout();
    } catch (error) {
      if (!(error instanceof NegativePrice)) throw error;
      recordError(new Error('Checkout failed'));
      logger.error('Checkout failed');
      return couponRefused;
    }
  });
