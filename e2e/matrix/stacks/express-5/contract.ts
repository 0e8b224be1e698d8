import { expect, test } from 'vitest';
import { frameworkContract, type Case, type Contract } from '../../harness/framework-contract.js';
import type { Stack } from '../../harness/stack.js';

const ISSUES = '/orgs/:org/repos/:repo/issues';
const ok = (path: string, route: string): Case => ({ path, status: 200, route });
const failing = (path: string, route: string, error: string): Case => ({ path, status: 500, route, error });

const CASES: Record<string, Case> = {
  'three routers deep': ok('/orgs/acme/repos/web/issues/7', `${ISSUES}/:issue`),
  "a router's root": ok('/orgs/acme/repos/web/issues/', ISSUES),
  'an error that leaves two routers': failing(
    '/orgs/acme/repos/web/issues/7/broken',
    `${ISSUES}/:issue/broken`,
    'no issue',
  ),
  'a reply from a parameter callback': {
    path: '/orgs/acme/repos/web/issues/labels/bug',
    status: 410,
    route: `${ISSUES}/labels/:label`,
  },
  "a reply from a router's middleware": {
    path: '/orgs/acme/vault/7',
    status: 401,
    route: '/orgs/:org/vault',
  },
  'a route after a router that gave up': ok('/orgs/acme/skipped/7', '/orgs/:org/skipped/:number'),
  'an encoded parameter': ok('/orgs/a%2Fb/repos/web', '/orgs/:org/repos/:repo'),
  'a parameter that equals a fixed segment': ok('/orgs/orgs/repos/web', '/orgs/:org/repos/:repo'),
  'a mount path in another letter case': ok('/STATICPREFIX/things/7', '/staticPrefix/things/:id'),
  'error middleware that answers 503': {
    ...failing('/handled/acme/sorry/7', '/handled/:tenant/sorry/:id', 'caught'),
    status: 503,
  },
  'error middleware that answers 200': ok('/handled/acme/recovered/7', '/handled/:tenant/recovered/:id'),
  'a router in a sub-app': ok(
    '/admin/acme/teams/red/members/7',
    '/admin/:tenant/teams/:team/members/:member',
  ),
  'an error that leaves a sub-app': failing('/admin/acme/broken/7', '/admin/:tenant/broken/:id', 'no admin'),
  'the first of two mount paths': ok('/v1/things/7', '/v1/things/:id'),
  'the second of two mount paths': ok('/versions/9/things/7', '/versions/:version/things/:id'),
  'a regular expression as a mount path': ok('/r42/things/7', '/^\\/r\\d+//things/:id'),
  'the second of two paths': ok('/other/7', '/other/:id'),
  'a regular expression as a path': ok('/pattern/42', '/^\\/pattern\\/\\d+$/'),
  'app.route': { ...ok('/chained/7', '/chained/:id'), init: { method: 'POST' } },
  'HEAD on a GET route': { ...ok('/chained/7', '/chained/:id'), init: { method: 'HEAD' } },
  'another method': { path: '/items/7', init: { method: 'DELETE' }, status: 404 },
  'a route that passes the request on to nothing': { path: '/passes/7', status: 404 },
  'a body that does not parse': {
    path: '/chained/7',
    init: { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{' },
    status: 400,
  },
  'an error that skips the layers': failing(
    '/view/7',
    '/view/:id',
    'No default engine was specified and no extension was provided.',
  ),
  'a response destroyed with an error': { ...ok('/piped/7', '/piped/:id'), error: 'source failed' },
};

export function expressContract(title: string, stack: Stack, contract: Contract = {}) {
  frameworkContract(title, stack, { ...contract, cases: { ...CASES, ...contract.cases } });
}

/** An older router that was not seen as it loaded has only what each mount path matched. */
export const UNSEEN = {
  'a parameter that equals a fixed segment': ok('/orgs/orgs/repos/web', '/*/repos/:repo'),
  'a regular expression as a mount path': ok('/r42/things/7', '/*/things/:id'),
};

export function testLostContext(stack: Stack, contract: Contract = {}) {
  test("middleware that calls next() in another request's context swaps no route or error", async () => {
    const app = await stack.start(contract);
    const calls = await Promise.all([app.call('/queued/first/1'), app.call('/queued/second/2')]);
    await app.stop();
    expect(calls.map(({ traceId }) => app.collector.trace(traceId))).toMatchObject([
      [{ name: 'GET /queued/first/:id', failed: false }],
      [{ name: 'GET /queued/second/:id', events: [{ attributes: { 'exception.message': 'second' } }] }],
    ]);
  });
}
