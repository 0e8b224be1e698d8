import { unescape } from 'node:querystring';
import { InputError } from '@spanlab/doctor';
import { MAX_INPUT_BYTES, tooLarge } from '@spanlab/doctor/report';
import { collect } from './files.js';

const TIMEOUT_MS = 30_000;

/** Another path on the same server, with the same login and query. */
export function beside(url: URL, path: string): URL {
  return Object.assign(new URL(url), { pathname: path });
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
export async function find(url: URL): Promise<Buffer | undefined> {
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
        ? `the server did not finish answering in ${TIMEOUT_MS / 1000} seconds`
        : `the server cannot be reached (${cause?.code ?? cause?.message ?? message}). Is it running?`,
    );
  }
}
