import type { Case } from '../../harness/framework-contract.js';

export const cases: Record<string, Case> = {
  'a base path in a sub-app': {
    path: '/orgs/acme/teams/red/members/7',
    status: 200,
    route: '/orgs/:org/teams/:team/members/:id{[0-9]+}',
  },
  "a sub-app's error handler": {
    path: '/handled/sorry/7',
    status: 503,
    route: '/handled/sorry/:id',
    error: 'caught',
  },
  'an error with no middleware around it': {
    path: '/alone/7',
    status: 500,
    route: '/alone/:id',
    error: 'alone',
  },
  "an error in a route's first handler": {
    path: '/guarded/7',
    status: 500,
    route: '/guarded/:id',
    error: 'no session',
  },
  'an error in middleware': { path: '/hooked/7', status: 500, route: '/hooked/:id', error: 'in middleware' },
  'a rejection that is no Error': { path: '/text/7', status: 500, route: '/text/:id', error: 'only text' },
  'a route between two wildcards': { path: '/pages/home', status: 200, route: '/pages/:page' },
  'a wildcard route': { path: '/pages/a/b', status: 200, route: '/pages/*' },
  'middleware that answers': { path: '/files/a/b.png', status: 200, route: '/files/*' },
  'a request that makes another in the process': { path: '/outer/7', status: 200, route: '/outer/:id' },
  'a guard that takes no next': { path: '/closed/7', status: 423, route: '/closed/:id' },
  'an error that the stream helper catches': {
    path: '/streamed/7',
    status: 200,
    route: '/streamed/:id',
    error: 'stream failed',
  },
  'an error before the first event': {
    path: '/events/7',
    status: 200,
    route: '/events/:id',
    error: 'no events',
  },
  HEAD: { path: '/items/7', init: { method: 'HEAD' }, status: 200, route: '/items/:id' },
};
