import { z } from 'zod';
import { outcomeResponse } from '@/problems/response';
import { callGateway } from '@/requests/call-service';
import { withCaller } from '@/requests/caller';
import { parseQuery } from '@/requests/input';

const schema = z.object({ productId: z.coerce.number('must be a whole number above 0').int().positive() });

export const GET = withCaller(async (caller, request) => {
  const query = parseQuery(schema, request);
  return outcomeResponse(
    query.ok ? await callGateway(caller, `/quotes?productId=${query.value.productId}`) : query,
  );
});
