import { cachedImage } from './image-cache';
import { checkSignIn, findLocale, findProduct, findTags } from './lookups';
import type { Checked, ItemPage } from './lookups';
import type { Visit } from './visit';

export async function inProxy(visit: Visit): Promise<Checked> {
  const signedIn = await checkSignIn(visit);
  // No byte leaves until the proxy returns, so everything else belongs to the page.
  return { signedIn };
}

export async function inPage(visit: Visit): Promise<ItemPage> {
  // Started together and not awaited: the page streams them in after its first byte.
  const details = Promise.all([cachedImage(visit), findLocale(visit), findTags(visit)]).then(
    ([image, locale, tags]) => ({ image, locale, tags }),
  );
  const product = await findProduct(visit);
  return { product, details };
}
