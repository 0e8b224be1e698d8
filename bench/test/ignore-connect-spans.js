// The tuned set-up with `ignoreConnectSpans`, which puts queries into other requests' traces.
import { createRequire } from 'node:module';
import { trace } from '@opentelemetry/api';
import { ExpressInstrumentation, ExpressLayerType } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { PgInstrumentation } from '@opentelemetry/instrumentation-pg';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { spanWrapper } from '../dist/overhead/setups/upstream-span.js';

startNodeSdk({
  instrumentations: [
    new HttpInstrumentation(),
    new ExpressInstrumentation({ ignoreLayersType: Object.values(ExpressLayerType) }),
    new PgInstrumentation({ requireParentSpan: true, ignoreConnectSpans: true }),
  ],
});
createRequire(import.meta.resolve('@nestjs/platform-express'))('express');
createRequire(import.meta.url)('pg');

export { sendSpans } from '../dist/overhead/setups/provider.js';

export const inSpan = spanWrapper(trace);
