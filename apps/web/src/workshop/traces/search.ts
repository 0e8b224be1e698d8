export const LIST_LENGTH = 50;
export const MAX_SEARCH_LENGTH = 200;

/** The inspector's search parameters, as the form holds them. Empty means no filter. */
export type Search = Record<'text' | 'service' | 'minDurationMs' | 'error', string>;

export function searchFrom(query: URLSearchParams): Search {
  const read = (name: keyof Search): string => query.get(name) ?? '';
  return {
    text: read('text'),
    service: read('service'),
    minDurationMs: read('minDurationMs'),
    error: read('error'),
  };
}

export function queryOf(search: Search): string {
  return new URLSearchParams(Object.entries(search).filter(([, value]) => value)).toString();
}
