import { z } from 'zod';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { parseBody } from '@/requests/input';
import { withId } from '@/requests/with-id';
import { LAB_ID } from '@/workshop/variants/selection';

/** The route that has the lab server run a lab, or grade its file. */
export function startTask(tasks: 'runs' | 'checks'): ReturnType<typeof withId> {
  return withId(LAB_ID, 'a lab id', async (id, request) => {
    // Neither takes options. Asking for JSON all the same keeps other sites' forms from starting one.
    const body = await parseBody(z.strictObject({}), request);
    return outcomeResponse(
      body.ok ? await callService('workshop', `/labs/${id}/${tasks}`, { method: 'POST' }) : body,
      202,
    );
  });
}
