import type { LabSummary } from '@spanlab/labs/protocol';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';

export async function GET(): Promise<Response> {
  const found = await callService<{ labs: LabSummary[] }>('workshop', '/labs');
  if (!found.ok) return outcomeResponse(found);
  return outcomeResponse({
    ok: true,
    value: found.value.labs.flatMap(({ id, hasIncident }) => (hasIncident ? { id } : [])),
  });
}
