import { loadingFor } from '@/workshop/stand-ins/item-loading';
import * as ownLoading from './loading';
import type { Checked, ItemPage } from './lookups';
import type { Visit } from './visit';

const CHECKED_HEADER = 'x-item-checked';

interface Loading {
  inProxy(visit: Visit): Promise<Checked>;
  inPage(visit: Visit, checked: Checked): Promise<ItemPage>;
}

/** The request headers for the page. A visitor's own copy of the header is overwritten. */
export async function checkItem(visit: Visit, incoming: Headers): Promise<Headers> {
  const loading = await loadingFor<Loading>(visit.caller.selection, ownLoading);
  const headers = new Headers(incoming);
  headers.set(CHECKED_HEADER, encodeURIComponent(JSON.stringify(await loading.inProxy(visit))));
  return headers;
}

export async function loadItem(visit: Visit, headers: Headers): Promise<ItemPage & { signedIn: boolean }> {
  const checked = JSON.parse(decodeURIComponent(headers.get(CHECKED_HEADER) ?? '{}')) as Checked;
  const loading = await loadingFor<Loading>(visit.caller.selection, ownLoading);
  return { ...(await loading.inPage(visit, checked)), signedIn: checked.signedIn };
}
