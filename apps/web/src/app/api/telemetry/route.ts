import { receiveBrowserSpans } from '@spanlab/telemetry/next';
import { problemResponse } from '@/problems/response';
import { takesBrowserSpans } from '@/telemetry/browser-spans';

export async function POST(request: Request): Promise<Response> {
  if (takesBrowserSpans()) return receiveBrowserSpans(request);
  const detail =
    'A shared stack takes no spans from browsers. Start it with BROWSER_SPANS=anyone to allow them.';
  return problemResponse({ status: 403, title: 'Forbidden', detail });
}
