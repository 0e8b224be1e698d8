import { frameworkContract } from '../../harness/framework-contract.js';
import { useStack } from '../../harness/stack.js';

frameworkContract('Express 5', useStack(import.meta.dirname));
