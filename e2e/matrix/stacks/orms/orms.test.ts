import { useStack } from '../../harness/stack.js';
import { crowd } from '../databases/crowd.js';

const TRANSACTION = { spans: ['START', 'SELECT item', 'COMMIT'] };

crowd(
  useStack(import.meta.dirname),
  {},
  {
    'Drizzle on pg': { spans: ['SELECT'] },
    'Drizzle on postgres.js': { spans: ['SELECT'] },
    'Drizzle on mysql2': { spans: ['SELECT'] },
    'a query behind p-limit 3': { spans: ['SELECT'] },
    'a query behind p-limit 4': { spans: ['SELECT'] },
    'a query behind p-queue': { spans: ['SELECT'] },
    'a query behind bottleneck': { spans: ['SELECT'] },
    'TypeORM on postgres': TRANSACTION,
    'TypeORM on mysql': TRANSACTION,
    'mongoose 7': { spans: ['find players'], unmarked: true },
  },
);
