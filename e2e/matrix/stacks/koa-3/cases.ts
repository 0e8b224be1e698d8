import type { Case } from '../../harness/framework-contract.js';

export const cases: Record<string, Case> = {
  'an error that middleware catches': {
    path: '/handled/acme/sorry/7',
    status: 503,
    route: '/handled/:tenant/sorry/:id',
    error: 'caught',
  },
  'the second of two paths': { path: '/other/7', status: 200, route: '/other/:id' },
  'the first of two routes that match': { path: '/users/me', status: 200, route: '/users/me' },
  'a mounted app': { path: '/admin/teams/red', status: 200, route: '/admin/teams/:team' },
  'a route after a mounted app that gave up': {
    path: '/admin/beside/7',
    status: 200,
    route: '/admin/beside/:id',
  },
  'middleware added after listen': { path: '/added/7', status: 200, route: '/added/:id' },
  'another method': { path: '/items/7', init: { method: 'DELETE' }, status: 405 },
};
