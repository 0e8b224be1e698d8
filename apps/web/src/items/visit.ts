import type { Caller } from '@/requests/caller';

/** One request for an item's page. */
export interface Visit {
  caller: Caller;
  itemId: number;
  language: string;
  /** The browser asked for nothing cached, as it does on a hard reload. */
  wantsFresh: boolean;
}

/** Undefined when `id` cannot be an item's. */
export function visitOf(caller: Caller, id: string, headers: Headers): Visit | undefined {
  if (!/^[1-9]\d{0,5}$/.test(id)) return undefined;
  return {
    caller,
    itemId: Number(id),
    language: /^[a-z]{2}(-[A-Z]{2})?(?=$|[,;])/.exec(headers.get('accept-language') ?? '')?.[0] ?? 'en-US',
    wantsFresh: headers.get('cache-control')?.includes('no-cache') ?? false,
  };
}
