import { routingOf } from '../frameworks/routing.js';
import { contained } from '../notices.js';

interface Request {
  raw: object;
  routeOptions?: { url?: string };
}

export interface Fastify {
  addHook(name: string, hook: (request: Request, reply: unknown, done: () => void) => void): unknown;
}

const nameRoute = contained('Following a Fastify request', ({ raw, routeOptions }: Request): void => {
  const routing = routingOf(raw);
  if (routing) routing.request.route ??= routeOptions?.url;
});

/** Names routes on a Fastify that was made before the start. Nest's middleware is ahead of `onRequest`, and may answer. */
export const watchLateFastify = contained('Watching Fastify', (fastify: Fastify): void => {
  for (const name of ['onRequest', 'onResponse']) {
    fastify.addHook(name, (request, _reply, done) => {
      nameRoute(request);
      done();
    });
  }
});
