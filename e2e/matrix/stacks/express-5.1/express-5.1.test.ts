import { useStack } from '../../harness/stack.js';
import { asBundle, asCommonJs } from '../../harness/variants.js';
import { expressContract, UNSEEN } from '../express-5/contract.js';

const stack = useStack(import.meta.dirname);

expressContract('Express 5 with a router that publishes nothing', stack, asCommonJs(stack));
expressContract('the same in a bundle', stack, {
  ...asBundle(stack),
  cases: {
    ...UNSEEN,
    'a mount path in another letter case': false,
    'a reply from a parameter callback': false,
  },
});
