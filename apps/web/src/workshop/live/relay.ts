import { z } from 'zod';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { parseQuery } from '@/requests/input';
import { linkTo, MAX_SEARCH_LENGTH, VIEWS, type View } from './views';

/** The route for one view. The inspector judges the values, and its problem reaches the page as it is. */
export function relay(name: View): (request: Request) => Promise<Response> {
  const view: { path: string; fields: readonly string[]; limit?: number } = VIEWS[name];
  const value = z.string().max(MAX_SEARCH_LENGTH).default('');
  const schema = z.object(Object.fromEntries(view.fields.map((field) => [field, value])));
  return async (request) => {
    const search = parseQuery(schema, request);
    if (!search.ok) return outcomeResponse(search);
    const path = linkTo(view.path, { ...search.value, limit: view.limit });
    return outcomeResponse(await callService('inspector', path));
  };
}
