import { problemResponse } from '@/problems/response';
import { settings } from '@/settings';

// Asks no other service: when one is down, web must stay up to say so.
export function GET(): Response {
  try {
    settings();
    return Response.json({ status: 'ok' });
  } catch (error) {
    return problemResponse({ status: 503, title: 'A setting is wrong', detail: (error as Error).message });
  }
}
