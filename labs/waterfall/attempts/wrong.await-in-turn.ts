// Fails: The service keeps running
import { FEES, VENDORS, type GatherOffers } from './quotes.js';

export const gatherOffers: GatherOffers = async (vendors, productId) => {
  const { region, currency } = await vendors.market();
  const quotes = Promise.all(VENDORS.map((vendor) => vendors.price(vendor, productId, region)));
  // If a fee fails while the prices are awaited, nothing handles that rejection, and Node ends the process.
  const fees = Promise.all(FEES.map((kind) => vendors.fee(kind, productId, region)));
  return { region, currency, quotes: await quotes, fees: await fees };
};
