import { problemResponse } from '@/problems/response';
import { askIncident, relay } from '@/workshop/live/relay';
import { VIEWS, type View } from '@/workshop/live/views';

export async function GET(
  request: Request,
  { params }: { params: Promise<{ view: string }> },
): Promise<Response> {
  const { view } = await params;
  if (Object.hasOwn(VIEWS, view)) return relay(view as View, askIncident)(request);
  return problemResponse({ status: 404, title: 'Not found', detail: 'An incident has no such view.' });
}
