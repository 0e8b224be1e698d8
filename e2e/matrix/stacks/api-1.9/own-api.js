import { createServer } from 'node:http';
import { context, metrics, propagation, trace } from '@opentelemetry/api';
import { withSpan } from '@spanlab/telemetry';

const tracer = trace.getTracer('shop');
const sales = metrics.getMeter('shop').createCounter('sales');

const server = createServer((_request, response) =>
  tracer.startActiveSpan('theirs', (span) => {
    withSpan('ours', () => tracer.startSpan('theirs again').end());
    sales.add(1);
    const headers = {};
    propagation.inject(context.active(), headers);
    span.end();
    response.end(headers.traceparent);
  }),
);
server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
