import { outcomeResponse } from '@/problems/response';
import { pageQuery, readRanking } from '@/ranking/read-ranking';
import { withCaller } from '@/requests/caller';
import { parseQuery } from '@/requests/input';

export const GET = withCaller(async (caller, request) => {
  const query = parseQuery(pageQuery, request);
  return outcomeResponse(query.ok ? await readRanking(caller, query.value.page) : query);
});
