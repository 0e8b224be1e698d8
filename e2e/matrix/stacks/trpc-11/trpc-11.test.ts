import { useStack } from '../../harness/stack.js';
import { asCommonJs } from '../../harness/variants.js';
import { adapterContracts, trpcContract } from './contract.js';

const stack = useStack(import.meta.dirname);

trpcContract('basePath', stack, {
  base: '/rpc',
  cases: { 'any other base path of that length': { path: '/123/ping', status: 200, route: '/*/ping' } },
});
adapterContracts(stack, asCommonJs(stack));
