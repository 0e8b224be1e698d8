import { createRequire } from 'node:module';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';

/** What every lab in this folder passes to the stock SDK. None of their mistakes is here. */
export const stockOptions = {
  resourceAttributes: { 'service.name': 'partners' },
  instrumentations: [
    new HttpInstrumentation({ ignoreIncomingRequestHook: ({ url = '' }) => url.startsWith('/health/') }),
    new ExpressInstrumentation(),
  ],
};

// Instrumentations patch what is required, and Nest imports Express. The ESM loader hook would also do, but
// it slows the start of a copy that lives for seconds.
createRequire(import.meta.url)('express');
