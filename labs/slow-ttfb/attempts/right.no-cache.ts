import { checkImage, checkSignIn, findLocale, findProduct, findTags } from './lookups';
import type { Checked, ItemPage } from './lookups';
import type { Visit } from './visit';

export async function inProxy(visit: Visit): Promise<Checked> {
  return { signedIn: await checkSignIn(visit) };
}

export async function inPage(visit: Visit): Promise<ItemPage> {
  const [image, locale, tags] = [checkImage(visit), findLocale(visit), findTags(visit)];
  const details = (async () => ({ image: await image, locale: await locale, tags: await tags }))();
  return { product: await findProduct(visit), details };
}
