import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';
import { asCommonJs } from '../../harness/variants.js';
import { cases } from '../koa-3/cases.js';

const stack = useStack(import.meta.dirname);

frameworkContract('Koa 2 with koa-router, as CommonJS', stack, { cases, ...asCommonJs(stack) });
