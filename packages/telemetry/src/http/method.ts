const KNOWN = new Set([
  'GET',
  'HEAD',
  'POST',
  'PUT',
  'PATCH',
  'DELETE',
  'OPTIONS',
  'CONNECT',
  'TRACE',
  'QUERY',
]);

/** The semantic conventions allow only the standard methods as a value, to bound the series. */
export function knownMethod(method = ''): string {
  return KNOWN.has(method) ? method : '_OTHER';
}

export function spanName(method: string, route?: string): string {
  const verb = method === '_OTHER' ? 'HTTP' : method;
  return route ? `${verb} ${route}` : verb;
}
