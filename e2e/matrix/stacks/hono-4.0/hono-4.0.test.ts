import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';
import { cases } from '../hono-5/cases.js';

frameworkContract('Hono 4.0', useStack(import.meta.dirname), { cases });
