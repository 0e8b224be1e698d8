import { checkImage, checkSignIn, findLocale, findProduct, findTags } from './lookups';
import type { Checked, ItemPage } from './lookups';
import type { Visit } from './visit';

export async function inProxy(visit: Visit): Promise<Checked> {
  const signedIn = await checkSignIn(visit);
  const image = await checkImage(visit);
  const locale = await findLocale(visit);
  const tags = await findTags(visit);
  return { signedIn, image, locale, tags };
}

export async function inPage(visit: Visit, checked: Checked): Promise<ItemPage> {
  const product = await findProduct(visit);
  const image = await checkImage(visit);
  const locale = checked.locale ?? (await findLocale(visit));
  const tags = checked.tags ?? (await findTags(visit));
  return { product, details: { image, locale, tags } };
}
