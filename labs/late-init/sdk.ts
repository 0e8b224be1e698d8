import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { MongoDBInstrumentation } from '@opentelemetry/instrumentation-mongodb';
import { startNodeSdk } from '@opentelemetry/sdk-node';

/** The stock SDK, with an instrumentation for each layer. The lab's mistake is not here. */
export function startStockSdk(): void {
  const sdk = startNodeSdk({
    resourceAttributes: { 'service.name': 'leaderboard' },
    instrumentations: [
      new HttpInstrumentation({ ignoreIncomingRequestHook: ({ url = '' }) => url.startsWith('/health/') }),
      new ExpressInstrumentation(),
      new MongoDBInstrumentation(),
    ],
  });
  process.once('beforeExit', () => sdk.shutdown());
}
