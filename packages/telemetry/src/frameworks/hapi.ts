import type { EventEmitter } from 'node:events';
import { contained } from '../notices.js';
import { joinRoute, routingOf, watchSource } from './routing.js';

interface Response {
  isBoom?: boolean;
  output?: { statusCode: number };
}

export interface HapiRequest {
  raw: { req: object; res: EventEmitter };
  route: { method: string; path: string };
  _lookup(): unknown;
  _setResponse(response: Response | undefined): unknown;
}

const noteRoute = contained('Following a hapi request', ({ raw, route }: HapiRequest) => {
  const routing = routingOf(raw.req);
  if (!routing) return;
  raw.res.on('pipe', watchSource);
  // hapi answers an unknown or a malformed URL from routes of its own.
  if (route.method !== '_special') routing.request.route = joinRoute(routing.mount, route.path);
});

/** hapi turns whatever is thrown into a Boom response. A client that leaves is one too, with the status 499. */
const noteResponse = contained('Noting a hapi error', ({ raw }: HapiRequest, response?: Response) => {
  if (response?.isBoom && (response.output?.statusCode ?? 0) >= 500) routingOf(raw.req)?.noteError(response);
});

/** Extensions would miss an error that an earlier extension replaces, and a server made before the start. */
export function patchRequest(prototype: HapiRequest): void {
  const { _lookup: lookUp, _setResponse: setResponse } = prototype;
  prototype._lookup = function () {
    const result = lookUp.call(this);
    noteRoute(this);
    return result;
  };
  prototype._setResponse = function (response) {
    noteResponse(this, response);
    return setResponse.call(this, response);
  };
}
