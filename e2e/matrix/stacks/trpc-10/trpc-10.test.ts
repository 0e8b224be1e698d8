import { useStack } from '../../harness/stack.js';
import { asCommonJs } from '../../harness/variants.js';
import { adapterContracts, trpcContract } from '../trpc-11/contract.js';

const stack = useStack(import.meta.dirname);

trpcContract('standalone', stack, { base: '' });
adapterContracts(stack, asCommonJs(stack));
