import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';

/** Opens a POST and resolves once the server has accepted it. The returned function sends its body. */
export async function holdRequest(
  url: string,
  body: object,
  signal: AbortSignal,
): Promise<() => Promise<unknown>> {
  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const held = request(url, { method: 'POST', headers, agent: false, signal });
  const answer = once(held, 'response')
    .then(([response]) => json(response as IncomingMessage))
    .catch(() => 'The connection was cut.');
  await once(held, 'continue');
  return () => {
    held.end(JSON.stringify(body));
    return answer;
  };
}
