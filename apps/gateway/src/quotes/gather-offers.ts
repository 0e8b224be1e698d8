import { FEES, VENDORS, type GatherOffers } from './quotes.js';

export const gatherOffers: GatherOffers = async (vendors, productId) => {
  const { region, currency } = await vendors.market();

  // Prices and fees need the region, but not each other.
  const [quotes, fees] = await Promise.all([
    Promise.all(VENDORS.map((vendor) => vendors.price(vendor, productId, region))),
    Promise.all(FEES.map((kind) => vendors.fee(kind, productId, region))),
  ]);

  return { region, currency, quotes, fees };
};
