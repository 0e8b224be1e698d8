import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';
import { cases } from './cases.js';

const stack = useStack(import.meta.dirname);

frameworkContract('Hono 5', stack, { cases });
frameworkContract("Hono 5, given no more than the server's Request", stack, { cases, env: { WRAPPED: '1' } });
