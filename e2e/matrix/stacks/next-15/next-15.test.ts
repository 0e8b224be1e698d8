import { useStack } from '../../harness/stack.js';
import { checkNext } from '../next-16/checks.js';

checkNext(15, useStack(import.meta.dirname));
