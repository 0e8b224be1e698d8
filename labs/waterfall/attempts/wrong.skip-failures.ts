// Fails: When a fee cannot be had, the request is refused
import { FEES, VENDORS, type GatherOffers } from './quotes.js';

async function answered<T>(calls: Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(calls)).flatMap((call) =>
    call.status === 'fulfilled' ? [call.value] : [],
  );
}

export const gatherOffers: GatherOffers = async (vendors, productId) => {
  const { region, currency } = await vendors.market();
  const [quotes, fees] = await Promise.all([
    answered(VENDORS.map((vendor) => vendors.price(vendor, productId, region))),
    answered(FEES.map((kind) => vendors.fee(kind, productId, region))),
  ]);
  return { region, currency, quotes, fees };
};
