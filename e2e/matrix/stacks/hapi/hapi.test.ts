import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';

frameworkContract('hapi', useStack(import.meta.dirname), {
  notation: (route) => route.replace(/:(\w+)/g, '{$1}'),
  cases: {
    'an error that an extension replaces': {
      path: '/sorry/7',
      status: 503,
      route: '/sorry/{id}',
      error: 'caught',
    },
    'a wildcard': { path: '/files/a/b', status: 200, route: '/files/{path*}' },
    'a request that injects another': { path: '/outer/7', status: 200, route: '/outer/{id}' },
    'a malformed URL': { path: '/items/%E0', status: 400 },
  },
});
