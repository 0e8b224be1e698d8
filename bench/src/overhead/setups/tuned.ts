import { trace } from '@opentelemetry/api';
import { ExpressInstrumentation, ExpressLayerType } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { PgInstrumentation } from '@opentelemetry/instrumentation-pg';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { requireExpressAndPg } from './patch-early.js';
import { spanWrapper } from './upstream-span.js';

const sdk = startNodeSdk({
  instrumentations: [
    new HttpInstrumentation(),
    new ExpressInstrumentation({ ignoreLayersType: Object.values(ExpressLayerType) }),
    // Not `ignoreConnectSpans`: it also skips the pool's context binding, so queries land in other requests.
    new PgInstrumentation({ requireParentSpan: true }),
  ],
});

requireExpressAndPg();

export { sendSpans } from './provider.js';

export const inSpan = spanWrapper(trace);

export function flush(): Promise<unknown> {
  return sdk.shutdown();
}
