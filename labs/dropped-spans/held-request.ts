import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { type Copy, type LabContext, waitUntil } from '@spanlab/labs/kit';

/** Opens a POST, sends SIGTERM, and sends the body only once the copy has been draining for `lateMs`. */
export async function stopDuringRequest(
  context: LabContext,
  copy: Copy,
  path: string,
  body: object,
  lateMs = 0,
): Promise<{ answer: unknown; exitCode: number | null }> {
  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const held = request(copy.url + path, { method: 'POST', headers, agent: false, signal: context.signal });
  const answer = once(held, 'response')
    .then(([response]) => json(response as IncomingMessage))
    .catch(() => 'The connection was cut.');
  await once(held, 'continue');

  let exited = false;
  const exit = copy.stop().finally(() => (exited = true));
  await waitUntil('the copy to start draining', () => exited || copy.output().includes('Draining'), context);
  await pause(lateMs);
  held.end(JSON.stringify(body));
  return { answer: await answer, exitCode: (await exit).code };
}
