// Fails: It waits before it tries again
// Has a budget, and spends it at once.
import { Problem } from '@spanlab/service';
import { handleWhen, retry } from 'cockatiel';
import { FEES, VENDORS, type GatherOffers } from './quotes.js';

const isOutage = (error: unknown): boolean => Problem.hasStatus(error, 503);

// The budget: each quote earns a part of a retry, so retries never add much to the load.
const RETRIES_FOR_A_QUOTE = 0.2;
const MOST_SAVED = 5;
let savedRetries = MOST_SAVED;

function spendRetry(error: unknown): boolean {
  if (!isOutage(error) || savedRetries < 1) return false;
  savedRetries--;
  return true;
}

// `maxAttempts` counts the tries after the first.

const eachCall = retry(handleWhen(spendRetry), { maxAttempts: 2 });

const ask = <Answer>(call: () => Promise<Answer>): Promise<Answer> => eachCall.execute(call);

const gather: GatherOffers = async (vendors, productId) => {
  const { region, currency } = await ask(() => vendors.market());
  const [quotes, fees] = await Promise.all([
    Promise.all(VENDORS.map((vendor) => ask(() => vendors.price(vendor, productId, region)))),
    Promise.all(FEES.map((kind) => ask(() => vendors.fee(kind, productId, region)))),
  ]);
  return { region, currency, quotes, fees };
};

export const gatherOffers: GatherOffers = (vendors, productId) => {
  savedRetries = Math.min(savedRetries + RETRIES_FOR_A_QUOTE, MOST_SAVED);
  return gather(vendors, productId);
};
