import { sentryContract } from '../../harness/sentry-contract.js';
import { useStack } from '../../harness/stack.js';

sentryContract('Sentry 11', useStack(import.meta.dirname), [
  { tracesSampleRate: 1, enableOpenTelemetrySetup: true },
]);
