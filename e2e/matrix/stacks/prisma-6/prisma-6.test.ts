import { useStack } from '../../harness/stack.js';
import { prismaContract } from '../prisma-7/prisma.js';

prismaContract(useStack(import.meta.dirname));
