import { useStack } from '../../harness/stack.js';
import { driverContract } from './drivers.js';

driverContract(useStack(import.meta.dirname));
