const { createServer } = require('node:http');
const { metrics, trace } = require('@opentelemetry/api');
const { Counted, logger, recordError, Traced } = require('@spanlab/telemetry');

class Orders {
  async place() {
    logger.info({ password: 'canary-line' }, 'placed');
    trace.getActiveSpan().setAttribute('password', 'canary-span');
    metrics.getMeter('theirs').createCounter('sales').add(1, { password: 'canary-metric' });
    recordError(new Error('No mail to canary@shop.test'));
  }
}
for (const decorate of [Traced(), Counted()]) {
  const method = Object.getOwnPropertyDescriptor(Orders.prototype, 'place');
  Object.defineProperty(Orders.prototype, 'place', decorate(Orders.prototype, 'place', method) ?? method);
}

const server = createServer((_request, response) => new Orders().place().then(() => response.end('ok')));
server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
