import { useStack } from '../../harness/stack.js';
import { checkNest } from '../nest-12/checks.js';

checkNest(10, useStack(import.meta.dirname));
