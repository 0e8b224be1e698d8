import { Problem } from '@spanlab/service';
import { handleWhen, retry } from 'cockatiel';
import { FEES, VENDORS, type GatherOffers } from './quotes.js';

const isOutage = (error: unknown): boolean => Problem.hasStatus(error, 503);

// `maxAttempts` counts the tries after the first.
const eachCall = retry(handleWhen(isOutage), { maxAttempts: 2 });
const wholeQuote = retry(handleWhen(isOutage), { maxAttempts: 2 });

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
  return wholeQuote.execute(() => gather(vendors, productId));
};
