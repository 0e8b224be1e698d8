import { InputError } from '@spanlab/doctor';
import { parseJson } from '@spanlab/doctor/report';
import { beside, find, get } from './http.js';

const TRACES_A_SERVICE = '100';
const MAX_SERVICES = 50;
const UNITS_MS = { m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
/** That of Jaeger's older search. */
const LOOKBACK = '2d';

/**
 * Jaeger searches one service at a time. `page` has the parameters of its search page. Jaeger 2.21 has API v3 alone,
 * and Jaeger 1 may have only the older routes. Until 2.21 those alone are sure to filter by tags.
 */
export async function* searchJaeger(page: URL, root: string): AsyncIterable<Buffer> {
  const query = new URLSearchParams(
    [...page.searchParams].filter(
      ([name, value]) => value !== '' && !(name === 'operation' && value === 'all'),
    ),
  );
  if (!query.has('limit')) query.set('limit', TRACES_A_SERVICE);
  const at = (path: string, search = ''): URL => Object.assign(beside(page, root + path), { search });

  for (const api of query.has('tags') ? ['/api', '/api/v3'] : ['/api/v3', '/api']) {
    const all = servicesIn(await find(at(`${api}/services`)));
    if (!all) continue;
    if (!query.has('service') && all.length > MAX_SERVICES)
      throw new InputError(
        `this Jaeger has more than ${MAX_SERVICES} services. Choose one with /search?service=NAME`,
      );
    for (const service of query.has('service') ? query.getAll('service') : all) {
      query.set('service', service);
      // API v3 answers 404 when nothing matches.
      const body = await (api === '/api'
        ? get(at('/api/traces', String(query)))
        : find(at('/api/v3/traces', forV3(query))));
      if (body) yield body;
    }
    return;
  }
  throw new InputError('neither a Jaeger nor an inspector answers there');
}

function servicesIn(body: Buffer | undefined): string[] | undefined {
  const answer = body && (parseJson(body.toString()) as { services?: unknown; data?: unknown } | null);
  const names = answer ? (answer.services ?? answer.data ?? []) : undefined;
  return Array.isArray(names) ? names.map(String) : undefined;
}

/** Each parameter in both spellings: earlier versions know only snake case, and later ones deprecate it. */
function forV3(query: URLSearchParams): string {
  const [, amount, unit] =
    /^(\d+)([mhdw])$/.exec(query.get('lookback') ?? '') ?? /(\d+)(\w)/.exec(LOOKBACK) ?? [];
  const endMs = Number(query.get('end')) / 1000 || Date.now();
  const startMs =
    Number(query.get('start')) / 1000 || endMs - Number(amount) * UNITS_MS[unit as keyof typeof UNITS_MS];
  if ([startMs, endMs].some((ms) => Number.isNaN(new Date(ms).getTime())))
    throw new InputError('start and end should be microseconds since 1970');
  const parameters = {
    service_name: query.get('service'),
    operation_name: query.get('operation'),
    start_time_min: new Date(startMs).toISOString(),
    start_time_max: new Date(endMs).toISOString(),
    duration_min: query.get('minDuration'),
    duration_max: query.get('maxDuration'),
    search_depth: query.get('limit'),
    num_traces: query.get('limit'),
    attributes: query.get('tags'),
  };
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (!value) continue;
    search.set(`query.${name}`, value);
    search.set(`query.${name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase())}`, value);
  }
  return String(search);
}
