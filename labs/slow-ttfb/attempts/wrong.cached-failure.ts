// Fails: Once that partner is back, so is the page
import { checkImage, checkSignIn, findLocale, findProduct, findTags } from './lookups';
import type { Checked, Image, ItemPage } from './lookups';
import type { Visit } from './visit';

const images = new Map<number, Promise<Image>>();

export async function inProxy(visit: Visit): Promise<Checked> {
  return { signedIn: await checkSignIn(visit) };
}

export async function inPage(visit: Visit): Promise<ItemPage> {
  const checked = images.get(visit.itemId) ?? checkImage(visit);
  images.set(visit.itemId, checked);
  const [product, image, locale, tags] = await Promise.all([
    findProduct(visit),
    checked,
    findLocale(visit),
    findTags(visit),
  ]);
  return { product, details: { image, locale, tags } };
}
