// Fails: When the market changes, prices and fees are for the new region
import { FEES, VENDORS, type GatherOffers } from './quotes.js';

export const gatherOffers: GatherOffers = async (vendors, productId) => {
  const [region, currency] = ['us', 'USD'];
  const [quotes, fees] = await Promise.all([
    Promise.all(VENDORS.map((vendor) => vendors.price(vendor, productId, region))),
    Promise.all(FEES.map((kind) => vendors.fee(kind, productId, region))),
  ]);
  return { region, currency, quotes, fees };
};
