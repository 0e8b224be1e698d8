import { currentRouting } from './routing.js';

export interface ApolloServer {
  errorResponse(error: unknown, ...rest: unknown[]): unknown;
}

/** A resolver's error is part of a 200. Any other, such as that of the context function, becomes a response here. */
export function patchServer(prototype: ApolloServer): void {
  const { errorResponse } = prototype;
  prototype.errorResponse = function (error, ...rest) {
    currentRouting()?.noteError(error);
    return errorResponse.call(this, error, ...rest);
  };
}
