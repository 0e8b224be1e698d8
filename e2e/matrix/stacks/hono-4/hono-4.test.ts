import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';
import { asCommonJs } from '../../harness/variants.js';
import { cases } from '../hono-5/cases.js';

const stack = useStack(import.meta.dirname);

frameworkContract('Hono 4', stack, { cases });
frameworkContract('Hono 4 as CommonJS', stack, { cases, ...asCommonJs(stack) });
