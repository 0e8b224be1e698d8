import { envList } from '../settings/environment.js';

const STANDARD = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'CONNECT', 'TRACE', 'QUERY'];
let known: Set<string> | undefined;

/** The semantic conventions allow only known methods as a value, to bound the series. */
export function knownMethod(method = ''): string {
  known ??= new Set(envList('OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS') ?? STANDARD);
  return known.has(method) ? method : '_OTHER';
}

export function spanName(method: string, route?: string): string {
  const verb = method === '_OTHER' ? 'HTTP' : method;
  return route ? `${verb} ${route}` : verb;
}
