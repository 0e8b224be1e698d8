import { FEES, VENDORS, type GatherOffers } from './quotes.js';

export const gatherOffers: GatherOffers = async (vendors, productId) => {
  const { region, currency } = await vendors.market();
  const quotes = Promise.all(VENDORS.map((vendor) => vendors.price(vendor, productId, region)));
  const fees = Promise.all(FEES.map((kind) => vendors.fee(kind, productId, region)));
  await Promise.allSettled([quotes, fees]);
  return { region, currency, quotes: await quotes, fees: await fees };
};
