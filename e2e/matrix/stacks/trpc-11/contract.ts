import { expect, test } from 'vitest';
import {
  frameworkContract,
  ONLY_OWN_CASES,
  type Case,
  type Contract,
} from '../../harness/framework-contract.js';
import { outline, type Stack } from '../../harness/stack.js';

interface Host extends Contract {
  /** Where tRPC is served, and that path's template. */
  base: string;
  template?: string;
  /** The host's own route, which an unknown procedure keeps. */
  unknown?: string;
}

export function trpcContract(
  host: string,
  stack: Stack,
  { base, template = base, unknown, ...contract }: Host,
) {
  const call = (name: string, status: number, rest: Partial<Case> = {}): Case => ({
    path: `${base}/${name}`,
    route: `${template}/${name}`,
    status,
    ...rest,
  });
  const batch = (names: string, status: number, rest?: Partial<Case>) =>
    call('{batch}', status, {
      path: `${base}/${names}?batch=1&input=${encodeURIComponent('{"0":1,"1":2}')}`,
      ...rest,
    });
  const session = (state: string) => ({ headers: { 'x-session': state } });

  const served = frameworkContract(`tRPC on ${host}`, stack, {
    ...contract,
    env: { HOST: host },
    query: { path: (n) => `${base}/items.count?input=${n}`, route: `${template}/items.count` },
    cases: {
      ...ONLY_OWN_CASES,
      'a route': call('items.read', 200),
      'a merged router': call('ping', 200),
      'a mutation': call('items.buy', 200, {
        init: { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{}' },
      }),
      'a refusal by middleware': call('items.secret', 401),
      'a 404 from a procedure': call('items.gone', 404),
      'a refusal by createContext': call('items.read', 401, { init: session('expired') }),
      'an error in createContext': call('items.read', 500, {
        init: session('broken'),
        error: 'no session store',
      }),
      'an error in a procedure': call('items.broken', 500, { error: 'no stock' }),
      'an unknown procedure': call('customer.42', 404, { route: unknown }),
      'a batch': batch('items.count,items.count,ping', 200),
      'a batch of one': batch('items.broken', 500, { route: `${template}/items.broken`, error: 'no stock' }),
      'a batch that partly fails': batch('items.broken,items.secret,customer.42,ping', 207),
      ...contract.cases,
    },
  });

  test(`on ${host}, each call of a batch has a span, and a lone call needs none`, async () => {
    const tree = async (name: string) =>
      outline((await served.traceOf(name)).filter(({ name }) => !name.startsWith('pg')));
    const count = ['  trpc items.count', '    SELECT'];
    expect(await tree('a batch')).toEqual([`GET ${template}/{batch}`, ...count, ...count, '  trpc ping']);
    expect(await tree('a route')).toEqual([`GET ${template}/items.read`]);
    expect((await served.traceOf('a batch that partly fails')).filter(({ failed }) => failed)).toMatchObject([
      { name: 'trpc items.broken', events: [{ attributes: { 'exception.type': 'RangeError' } }] },
    ]);
  });
}

export function adapterContracts(stack: Stack, contract: Contract = {}) {
  trpcContract('express', stack, {
    ...contract,
    base: '/acme/rpc',
    template: '/:tenant/rpc',
    cases: { 'a call from inside a route': { path: '/page/7', status: 200, route: '/page/:id' } },
  });
  trpcContract('fastify', stack, { base: '/rpc', unknown: '/rpc/:path' });
}
