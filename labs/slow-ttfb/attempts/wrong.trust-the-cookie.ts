// Fails: Only a visitor with a valid sign-in can buy
import { checkImage, findLocale, findProduct, findTags } from './lookups';
import type { Checked, ItemPage } from './lookups';
import type { Visit } from './visit';

export async function inProxy(visit: Visit): Promise<Checked> {
  return { signedIn: Boolean(visit.caller.token) };
}

export async function inPage(visit: Visit): Promise<ItemPage> {
  const [product, image, locale, tags] = await Promise.all([
    findProduct(visit),
    checkImage(visit),
    findLocale(visit),
    findTags(visit),
  ]);
  return { product, details: { image, locale, tags } };
}
