import { useStack } from '../../harness/stack.js';
import { asBundle } from '../../harness/variants.js';
import { expressContract, testLostContext } from './contract.js';

const stack = useStack(import.meta.dirname);

expressContract('Express 5', stack);
expressContract('Express 5 in a bundle', stack, asBundle(stack));
testLostContext(stack);
