import { z } from 'zod';
import { outcomeResponse } from '@/problems/response';
import { callService } from '@/requests/call-service';
import { parseQuery } from '@/requests/input';
import { LIST_LENGTH, MAX_SEARCH_LENGTH } from '@/workshop/traces/search';

// The inspector judges the values, and its problem reaches the page as it is.
const value = z.string().max(MAX_SEARCH_LENGTH).default('');
const schema = z.object({ text: value, service: value, minDurationMs: value, error: value });

export async function GET(request: Request): Promise<Response> {
  const search = parseQuery(schema, request);
  if (!search.ok) return outcomeResponse(search);
  const query = new URLSearchParams({ ...search.value, limit: String(LIST_LENGTH) });
  return outcomeResponse(await callService('inspector', `/api/traces?${query}`));
}
