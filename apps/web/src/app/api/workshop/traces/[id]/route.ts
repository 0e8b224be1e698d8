import { nullIfMissing } from '@/problems/problem';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { withId } from '@/requests/with-id';
import { TRACE_ID } from '@/workshop/traces/trace';

export const GET = withId(TRACE_ID, 'a trace id', async (id) =>
  outcomeResponse(nullIfMissing(await callService('inspector', `/api/traces/${id}`))),
);
