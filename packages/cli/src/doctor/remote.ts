import { beside, find, get } from './http.js';
import { searchJaeger } from './jaeger.js';

/** The bodies that hold the traces which a URL stands for: a page of Jaeger's, a server's root, or any file. */
export async function* download(url: URL): AsyncIterable<Buffer> {
  const [, base, traceId] = /^(?!.*\/api\/)(.*)\/traces?\/([0-9a-f]{1,32})\/?$/i.exec(url.pathname) ?? [];
  if (base !== undefined) {
    yield (
      (await find(beside(url, `${base}/api/traces/${traceId}`))) ??
      (await get(beside(url, `${base}/api/v3/traces/${traceId}`)))
    );
  } else if (url.pathname.endsWith('/') || url.pathname.endsWith('/search')) {
    const root = url.pathname.replace(/\/(?:search)?$/, '');
    const evidence = await find(beside(url, `${root}/api/evidence`));
    if (evidence) yield evidence;
    else yield* searchJaeger(url, root);
  } else {
    yield await get(url);
  }
}
