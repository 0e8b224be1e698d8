import { useStack } from '../../harness/stack.js';
import { prismaContract } from './prisma.js';

prismaContract(useStack(import.meta.dirname));
