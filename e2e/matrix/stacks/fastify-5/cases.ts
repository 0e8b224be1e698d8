import type { Case } from '../../harness/framework-contract.js';

const post = (body: string) => ({ method: 'POST', headers: { 'content-type': 'application/json' }, body });

export const cases: Record<string, Case> = {
  "a prefix's root": { path: '/orgs/acme', status: 200, route: '/orgs/:org' },
  'two prefixes and a wildcard': {
    path: '/orgs/acme/teams/red/members/a/b',
    status: 200,
    route: '/orgs/:org/teams/:team/members/*',
  },
  "a reply from the app's first hook": {
    path: '/items/7',
    init: { headers: { 'x-banned': '1' } },
    status: 429,
    route: '/items/:id',
  },
  "a schema's refusal": { path: '/orders/7', init: post('{}'), status: 400, route: '/orders/:id' },
  'a body that does not parse': { path: '/orders/7', init: post('{'), status: 400, route: '/orders/:id' },
  'an error in a hook': { path: '/hooked/7', status: 500, route: '/hooked/:id', error: 'no session' },
  'an error given to send': { path: '/sent/7', status: 500, route: '/sent/:id', error: 'sent' },
  'an error handler that answers': { path: '/sorry/7', status: 503, route: '/sorry/:id', error: 'caught' },
  'a request that injects another': { path: '/outer/7', status: 200, route: '/outer/:id' },
  "a prefix's own 404": { path: '/docs/nothing', status: 404 },
};
