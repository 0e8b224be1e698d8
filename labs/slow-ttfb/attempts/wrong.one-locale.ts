// Fails: Visitors with other languages get their own region
import { checkImage, checkSignIn, findProduct, findTags } from './lookups';
import type { Checked, ItemPage } from './lookups';
import type { Visit } from './visit';

export async function inProxy(visit: Visit): Promise<Checked> {
  return { signedIn: await checkSignIn(visit) };
}

export async function inPage(visit: Visit): Promise<ItemPage> {
  const [product, image, locale, tags] = await Promise.all([
    findProduct(visit),
    checkImage(visit),
    { ok: true, value: { code: 'en-US', currency: 'USD' } } as const,
    findTags(visit),
  ]);
  return { product, details: { image, locale, tags } };
}
