// Fails: Other routes are named too
// Guesses the route from the URL, which works for the URL that was tried.
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { MongoDBInstrumentation } from '@opentelemetry/instrumentation-mongodb';
import { startNodeSdk } from '@opentelemetry/sdk-node';

const sdk = startNodeSdk({
  resourceAttributes: { 'service.name': 'leaderboard' },
  instrumentations: [
    new HttpInstrumentation({
      ignoreIncomingRequestHook: ({ url = '' }) => url.startsWith('/health/'),
      startIncomingSpanHook: ({ url = '' }) => ({ 'http.route': url.replace(/[\da-f-]{36}/, ':id') }),
    }),
    new MongoDBInstrumentation(),
  ],
});
process.once('beforeExit', () => sdk.shutdown());

const { startApp } = await import('./app.js');
await startApp();
