import { useStack } from '../../harness/stack.js';
import { checkNext } from './checks.js';

checkNext(16, useStack(import.meta.dirname));
