import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { withId } from '@/requests/with-id';
import { TRACE_ID } from '@/workshop/traces/trace';

export const GET = withId(TRACE_ID, 'a trace id', async (id) => {
  const response = outcomeResponse(await callService('inspector', `/api/traces/${id}/download`));
  if (response.ok) response.headers.set('content-disposition', `attachment; filename="trace-${id}.json"`);
  return response;
});
