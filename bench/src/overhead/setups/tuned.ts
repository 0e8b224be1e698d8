import { createRequire } from 'node:module';
import { ExpressInstrumentation, ExpressLayerType } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { PgInstrumentation } from '@opentelemetry/instrumentation-pg';
import { startNodeSdk } from '@opentelemetry/sdk-node';

const sdk = startNodeSdk({
  instrumentations: [
    new HttpInstrumentation(),
    new ExpressInstrumentation({ ignoreLayersType: Object.values(ExpressLayerType) }),
    new PgInstrumentation({ requireParentSpan: true, ignoreConnectSpans: true }),
  ],
});

// Both are CommonJS, so requiring them here gets them patched without the cost of the ESM loader hook.
createRequire(import.meta.resolve('@nestjs/platform-express'))('express');
createRequire(import.meta.url)('pg');

export { inSpan } from './upstream-span.js';

export function flush(): Promise<unknown> {
  return sdk.shutdown();
}
