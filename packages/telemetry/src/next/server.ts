import { contained } from '../notices.js';
import { warnOfBundledDependencies } from './bundled.js';
import { joinNext } from './join.js';
import { manifestRoute, type Build } from './manifest-route.js';
import { onRequestError } from './request-error.js';
import { nameRoute } from './requests.js';

interface ProxyOutcome {
  response?: Response;
}

export interface NextServer extends Build {
  findPageComponents?(...args: unknown[]): unknown;
  runMiddleware?(params: { request: { url: string } }): Promise<ProxyOutcome>;
  instrumentationOnRequestError?(error: unknown, ...rest: unknown[]): unknown;
}

/** What a route's own bundle calls, as it has no server at hand. */
export interface ErrorHooks {
  instrumentationOnRequestError(project: string, build: string, error: unknown, ...rest: unknown[]): unknown;
}

const WATCHED = Symbol.for('spanlab.telemetry.watched');

/** Hears of errors without an `onRequestError` export, and names the requests that the proxy answers itself. */
export function watchServer(prototype: NextServer): void {
  joinNext();
  if (Object.hasOwn(prototype, WATCHED)) return;
  Object.defineProperty(prototype, WATCHED, { value: true });
  const { runMiddleware, findPageComponents, instrumentationOnRequestError } = prototype;
  if (instrumentationOnRequestError) {
    prototype.instrumentationOnRequestError = function (error, ...rest) {
      onRequestError(error);
      return instrumentationOnRequestError.call(this, error, ...rest);
    };
  }
  if (findPageComponents) {
    // Only a server has its settings, and this is called for every route. One look is enough.
    prototype.findPageComponents = function (...args) {
      prototype.findPageComponents = findPageComponents;
      contained("Reading Next's settings", warnOfBundledDependencies)(this);
      return findPageComponents.apply(this, args);
    };
  }
  if (!runMiddleware) return;
  prototype.runMiddleware = async function (params) {
    let outcome: ProxyOutcome | undefined;
    try {
      return (outcome = await runMiddleware.call(this, params));
    } catch (error) {
      onRequestError(error);
      throw error;
    } finally {
      nameIfAnswered(this, params.request.url, outcome);
    }
  };
}

const nameIfAnswered = contained(
  'Naming a route',
  (server: NextServer, url: string, outcome?: ProxyOutcome): void => {
    const headers = outcome?.response?.headers;
    if (!headers?.has('x-middleware-next') && !headers?.has('x-middleware-rewrite'))
      nameRoute(manifestRoute(server, url));
  },
);

/** Next's exports are getters that cannot be redefined, so this is a new object. */
export function withErrorsRecorded(hooks: ErrorHooks): ErrorHooks {
  const value: ErrorHooks['instrumentationOnRequestError'] = (project, build, error, ...rest) => {
    onRequestError(error);
    return hooks.instrumentationOnRequestError(project, build, error, ...rest);
  };
  return Object.defineProperties({} as ErrorHooks, {
    ...Object.getOwnPropertyDescriptors(hooks),
    instrumentationOnRequestError: { value, enumerable: true },
  });
}
