import { useStack } from '../../harness/stack.js';
import { adoptionContract } from './adoption.js';

adoptionContract(useStack(import.meta.dirname));
