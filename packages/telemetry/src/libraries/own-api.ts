const API = '@opentelemetry/api';

interface Resolver {
  _resolveFilename(request: string, ...rest: unknown[]): string;
}

/**
 * Runs `load` so that what it requires gets this package's copy of the API. Upstream instrumentations accept any 1.x
 * as a peer, so npm puts them beside an app's older copy, though their base class needs the logs API of 1.10.
 */
export function withOwnApi<Result>(require: NodeJS.Require, load: () => Result): Result {
  const own = require.resolve(API);
  const resolver = process.getBuiltinModule('node:module') as unknown as Resolver;
  const resolve = resolver._resolveFilename;
  resolver._resolveFilename = function (request, ...rest) {
    return request === API ? own : resolve.call(this, request, ...rest);
  };
  try {
    return load();
  } finally {
    resolver._resolveFilename = resolve;
  }
}
