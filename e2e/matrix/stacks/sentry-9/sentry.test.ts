import { sentryContract } from '../../harness/sentry-contract.js';
import { useStack } from '../../harness/stack.js';

sentryContract('Sentry 9', useStack(import.meta.dirname));
