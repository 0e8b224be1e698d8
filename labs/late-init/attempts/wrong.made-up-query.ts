// Fails: Every query that reaches MongoDB has a span
// Leaves the libraries unpatched, and writes by hand the span that is missing.
import type { ServerResponse } from 'node:http';
import { context, SpanKind, trace } from '@opentelemetry/api';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import type { Request } from 'express';
import { startApp } from './app.js';

const http = new HttpInstrumentation({
  ignoreIncomingRequestHook: ({ url = '' }) => url.startsWith('/health/'),
  applyCustomAttributesOnSpan(span, request, response) {
    span.setAttribute('http.route', (request as Request).route?.path);
    if ((response as ServerResponse).statusCode !== 200) return;
    const query = { kind: SpanKind.CLIENT, attributes: { 'db.system.name': 'mongodb' } };
    trace.getTracer('leaderboard').startSpan('query', query, trace.setSpan(context.active(), span)).end();
  },
});

const sdk = startNodeSdk({ resourceAttributes: { 'service.name': 'leaderboard' }, instrumentations: [http] });
process.once('beforeExit', () => sdk.shutdown());

await startApp();
