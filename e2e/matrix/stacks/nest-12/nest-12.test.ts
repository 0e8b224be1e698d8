import { useStack } from '../../harness/stack.js';
import { checkNest } from './checks.js';

checkNest(12, useStack(import.meta.dirname));
