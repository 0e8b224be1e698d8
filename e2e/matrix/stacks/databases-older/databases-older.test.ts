import { useStack } from '../../harness/stack.js';
import { driverContract } from '../databases/drivers.js';

driverContract(useStack(import.meta.dirname));
