import { unescape } from 'node:querystring';
import { InputError } from '@spanlab/doctor';
import { MAX_INPUT_BYTES, parseJson, tooLarge } from '@spanlab/doctor/report';
import { collect } from './files.js';

const TIMEOUT_MS = 30_000;
const TRACES_A_SERVICE = '100';
const MAX_SERVICES = 50;

/** The bodies that hold the traces which a URL stands for: a page of Jaeger's, a server's root, or any file. */
export async function* download(url: URL): AsyncIterable<Buffer> {
  const beside = (base: string, path: string): URL => {
    const target = new URL(url);
    target.pathname = `${base.replace(/\/$/, '')}${path}`;
    return target;
  };
  const [, base, traceId] = /^(?!.*\/api\/)(.*)\/traces?\/([0-9a-f]{1,32})\/?$/i.exec(url.pathname) ?? [];
  if (base !== undefined) {
    yield (
      (await find(beside(base, `/api/traces/${traceId}`))) ??
      (await get(beside(base, `/api/v3/traces/${traceId}`)))
    );
  } else if (url.pathname.endsWith('/') || url.pathname.endsWith('/search')) {
    const root = url.pathname.replace(/\/(?:search)?$/, '');
    const evidence = await find(beside(root, '/api/evidence'));
    if (evidence) yield evidence;
    else yield* searchJaeger(beside(root, '/api/traces'), beside(root, '/api/services'));
  } else {
    yield await get(url);
  }
}

/** Jaeger searches one service at a time. Its search page and its API take the same parameters. */
async function* searchJaeger(search: URL, services: URL): AsyncIterable<Buffer> {
  const { searchParams: query } = search;
  for (const [name, value] of [...query])
    if (value === '' || (name === 'operation' && value === 'all')) query.delete(name);
  if (!query.has('limit')) query.set('limit', TRACES_A_SERVICE);
  for (const service of query.has('service') ? query.getAll('service') : await servicesOf(services)) {
    query.set('service', service);
    yield await get(search);
  }
}

async function servicesOf(url: URL): Promise<string[]> {
  const body = await find(url);
  const names = body && (parseJson(body.toString()) as { data?: unknown } | null)?.data;
  if (names === null) return [];
  if (!Array.isArray(names)) throw new InputError('neither a Jaeger nor an inspector answers there');
  if (names.length > MAX_SERVICES) {
    throw new InputError(
      `this Jaeger has more than ${MAX_SERVICES} services. Choose one with /search?service=NAME`,
    );
  }
  return names.map(String);
}

export async function get(url: URL): Promise<Buffer> {
  const body = await request(url);
  if (!body)
    throw new InputError(
      'the server answered 404. Check the address; a trace may also have been dropped by now',
    );
  return body;
}

/** For a guess at a route. A single-page app answers every unknown one with its page. */
async function find(url: URL): Promise<Buffer | undefined> {
  const body = await request(url);
  return body && !/^\s*</.test(body.toString('latin1', 0, 64)) ? body : undefined;
}

async function request(url: URL): Promise<Buffer | undefined> {
  const target = new URL(url);
  target.username = target.password = '';
  const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64');
  try {
    const response = await fetch(target, {
      headers: { accept: 'application/json, */*', ...(url.username && { authorization: `Basic ${login}` }) },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const oversized = Number(response.headers.get('content-length')) > MAX_INPUT_BYTES;
    if (response.ok && !oversized) return response.body ? await collect(response.body) : Buffer.alloc(0);
    await response.body?.cancel();
    if (response.status === 404) return undefined;
    throw oversized ? tooLarge() : new InputError(`the server answered ${response.status}`);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { name, message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    throw new InputError(
      name === 'TimeoutError'
        ? `the server gave no whole answer in ${TIMEOUT_MS / 1000} seconds`
        : `the server cannot be reached (${cause?.code ?? cause?.message ?? message}). Is it running?`,
    );
  }
}
