import { isBroken } from '@/variants/selection';
import * as broken from './loading.broken';
import * as fixed from './loading.fixed';
import type { Checked, ItemPage } from './lookups';
import type { Visit } from './visit';

const CHECKED_HEADER = 'x-item-checked';

interface Loading {
  inProxy(visit: Visit): Promise<Checked>;
  inPage(visit: Visit, checked: Checked): Promise<ItemPage>;
}

function loadingFor({ caller }: Visit): Loading {
  return isBroken(caller.selection, 'slow-ttfb') ? broken : fixed;
}

/** The request headers for the page. A visitor's own copy of the header is overwritten. */
export async function checkItem(visit: Visit, incoming: Headers): Promise<Headers> {
  const headers = new Headers(incoming);
  headers.set(CHECKED_HEADER, encodeURIComponent(JSON.stringify(await loadingFor(visit).inProxy(visit))));
  return headers;
}

export async function loadItem(visit: Visit, headers: Headers): Promise<ItemPage & { signedIn: boolean }> {
  const checked = JSON.parse(decodeURIComponent(headers.get(CHECKED_HEADER) ?? '{}')) as Checked;
  return { ...(await loadingFor(visit).inPage(visit, checked)), signedIn: checked.signedIn };
}
