import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';
import { cases } from '../fastify-5/cases.js';

frameworkContract('Fastify 4', useStack(import.meta.dirname), { cases });
