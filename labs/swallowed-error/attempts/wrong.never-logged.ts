// Fails: Every failure is logged as an error, with that trace id
import { recordError, withSpan } from '@spanlab/telemetry';
import { NegativePrice } from '../orders/orders.repository.js';
import { couponRefused, type Attempt } from './failure.js';

export const attempt: Attempt = (checkout) =>
  withSpan('check out', async () => {
    try {
      return await checkout();
    } catch (error) {
      if (!(error instanceof NegativePrice)) throw error;
      recordError(error);
      return couponRefused;
    }
  });
