import { invalidField } from '@/problems/problem';
import { problemResponse } from '@/problems/response';

/** Wraps the handler of an `[id]` route, so that only an id of the right shape goes into another service's URL. */
export function withId(
  shape: RegExp,
  name: string,
  handle: (id: string, request: Request) => Promise<Response>,
): (request: Request, context: { params: Promise<{ id: string }> }) => Promise<Response> {
  return async (request, { params }) => {
    const { id } = await params;
    return shape.test(id) ? handle(id, request) : problemResponse(invalidField('id', `must be ${name}`));
  };
}
