import { PRELOAD, useStack } from '../../harness/stack.js';
import { asBundle } from '../../harness/variants.js';
import { expressContract, testLostContext, UNSEEN } from '../express-5/contract.js';

const stack = useStack(import.meta.dirname);
const preloaded = { args: [...PRELOAD, 'async-errors.js'] };
const unseen = { ...UNSEEN, 'a reply from a parameter callback': false as const };

expressContract('Express 4', stack, preloaded);
expressContract('Express 4 in a bundle', stack, { ...asBundle(stack, 'async-errors.js'), cases: unseen });
expressContract('Express 4, with its routes made before the start', stack, {
  args: ['late.js'],
  cases: unseen,
});
testLostContext(stack, preloaded);
