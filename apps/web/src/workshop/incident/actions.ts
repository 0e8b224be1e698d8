import { z } from 'zod';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { parseBody } from '@/requests/input';

const action = z.looseObject({
  key: z
    .string()
    .regex(/^[ -~]{0,256}$/, { error: 'must be up to 256 ASCII characters' })
    .default(''),
});

/** The route that passes an action on to the lab server, which judges it. */
export function incidentAction(path: string, status = 200): (request: Request) => Promise<Response> {
  return async (request) => {
    const given = await parseBody(action, request);
    if (!given.ok) return outcomeResponse(given);
    const { key, ...body } = given.value;
    return outcomeResponse(
      await callService('workshop', path, { method: 'POST', body, headers: { 'x-lab-key': key } }),
      status,
    );
  };
}
