import { setTimeout as sleep } from 'node:timers/promises';

const ATTEMPTS = 90;

/** A GET, or with a body a POST of JSON. Throws unless the answer is 2xx. */
export async function call(
  url: string,
  body?: unknown,
  headers: Record<string, string> = {},
): Promise<Response> {
  const response = await fetch(url, {
    headers: { 'content-type': 'application/json', ...headers },
    signal: AbortSignal.timeout(30_000),
    ...(body !== undefined && { method: 'POST', body: JSON.stringify(body) }),
  });
  if (!response.ok)
    throw new Error(`${url} answered ${response.status}: ${(await response.text()).slice(0, 500)}`);
  return response;
}

export async function json<Body>(...request: Parameters<typeof call>): Promise<Body> {
  return (await call(...request)).json() as Promise<Body>;
}

/** Tries once a second until `check` stops throwing. */
export async function eventually(check: () => Promise<void>): Promise<void> {
  for (let attempt = 1; attempt < ATTEMPTS; attempt++) {
    try {
      return await check();
    } catch {
      await sleep(1000);
    }
  }
  await check();
}
