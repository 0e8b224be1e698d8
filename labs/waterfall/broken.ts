import { FEES, VENDORS, type GatherOffers } from './quotes.js';

export const gatherOffers: GatherOffers = async (vendors, productId) => {
  const { region, currency } = await vendors.market();

  const quotes = await Promise.all(VENDORS.map((vendor) => vendors.price(vendor, productId, region)));
  const fees = await Promise.all(FEES.map((kind) => vendors.fee(kind, productId, region)));

  return { region, currency, quotes, fees };
};
