import { useStack } from '../../harness/stack.js';
import { adoptionContract } from '../sdk-node/adoption.js';

adoptionContract(useStack(import.meta.dirname), { OLDER_SDK: '1' });
