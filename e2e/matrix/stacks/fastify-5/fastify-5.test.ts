import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';
import { cases } from './cases.js';

frameworkContract('Fastify 5', useStack(import.meta.dirname), { cases });
