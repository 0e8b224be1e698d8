import { withSpan } from '@spanlab/telemetry';
import { NegativePrice } from '../orders/orders.repository.js';
import { couponRefused, type Attempt } from './failure.js';

export const attempt: Attempt = (checkout) =>
  withSpan('check out', async (span) => {
    try {
      return await checkout();
    } catch (error) {
      if (!(error instanceof NegativePrice)) throw error;
      span.recordException(error);
      return couponRefused;
    }
  });
