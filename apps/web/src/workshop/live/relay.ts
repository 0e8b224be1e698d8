import { z } from 'zod';
import { nullIfMissing, type Outcome } from '@/problems/problem';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { parseQuery } from '@/requests/input';
import { withId } from '@/requests/with-id';
import { TRACE_ID } from '@/workshop/traces/trace';
import { linkTo, MAX_SEARCH_LENGTH, VIEWS, type View } from './views';

type Ask = (path: string) => Promise<Outcome<unknown>>;

const askStack: Ask = (path) => callService('inspector', path);
/** An incident has an inspector of its own, behind the lab server. */
export const askIncident: Ask = (path) => callService('workshop', `/incident/telemetry${path}`);

/** The route for one view. The inspector judges the values, and its problem reaches the page as it is. */
export function relay(name: View, ask = askStack): (request: Request) => Promise<Response> {
  const view: { path: string; fields: readonly string[]; limit?: number } = VIEWS[name];
  const value = z.string().max(MAX_SEARCH_LENGTH).default('');
  const schema = z.object(Object.fromEntries(view.fields.map((field) => [field, value])));
  return async (request) => {
    const search = parseQuery(schema, request);
    if (!search.ok) return outcomeResponse(search);
    const path = linkTo(view.path, { ...search.value, limit: view.limit });
    return outcomeResponse(await ask(path));
  };
}

export function relayTrace(ask = askStack): ReturnType<typeof withId> {
  return withId(TRACE_ID, 'a trace id', async (id) =>
    outcomeResponse(nullIfMissing(await ask(`/api/traces/${id}`))),
  );
}

export function relayDownload(ask = askStack): ReturnType<typeof withId> {
  return withId(TRACE_ID, 'a trace id', async (id) => {
    const response = outcomeResponse(await ask(`/api/traces/${id}/download`));
    if (response.ok) response.headers.set('content-disposition', `attachment; filename="trace-${id}.json"`);
    return response;
  });
}
