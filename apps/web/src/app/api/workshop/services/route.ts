import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';

export async function GET(): Promise<Response> {
  return outcomeResponse(await callService('inspector', '/api/services'));
}
