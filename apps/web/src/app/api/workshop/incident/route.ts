import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { incidentAction } from '@/workshop/incident/actions';

export const GET = async (): Promise<Response> => outcomeResponse(await callService('workshop', '/incident'));
export const POST = incidentAction('/incident', 202);
