import { nullIfMissing } from '@/problems/problem';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { withId } from '@/requests/with-id';

export const GET = withId(/^[\da-f-]{36}$/, 'a run id', async (id) =>
  outcomeResponse(nullIfMissing(await callService('workshop', `/runs/${id}`))),
);
