import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { logger, setRequestAttributes, untraced, withSpan } from '@spanlab/telemetry';
import axios from 'axios';
import express from 'express';

const early = logger.child({ part: 'early' });
const oneSocket = new http.Agent({ keepAlive: true, maxSockets: 1 });
const own = (path: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;

const orders = express.Router();
orders.get('/:order', (_request, response) => response.end());
orders.get('/:order/fail', async () => Promise.reject(new Error('no stock')));
const users = express.Router().use('/orders', orders);

const app = express()
  .use((_request, _response, next) => next())
  .use('/users/:user', users)
  .all('/echo', (request, response) => response.json(request.rawHeaders))
  .get('/health/ready', async (_request, response) => withSpan('probe', () => response.end()))
  .get('/hang', () => console.log('hanging'))
  .get('/untraced', async (_request, response) => response.json(untraced(() => withSpan('hidden', () => 1))))
  .get('/fetch', async (request, response) => {
    const forwarded = { TraceParent: request.get('traceparent')! };
    response.json(await (await fetch(own('/echo'), { headers: forwarded })).json());
  })
  .get('/axios', async (request, response) => {
    const forwarded = { TraceParent: request.get('traceparent')! };
    response.json((await axios.get(own('/echo'), { headers: forwarded })).data);
  })
  .get('/refused', async (request, response) => {
    const url = String(request.query.url);
    await Promise.allSettled([fetch(url), axios.get(url)]);
    response.end();
  })
  .get('/queued', (_request, response) => {
    http.get(own('/echo'), { agent: oneSocket }, (answer) =>
      answer.resume().on('end', () => withSpan('after', () => response.end())),
    );
  })
  .post('/upload', (request, response) => {
    console.log('uploading');
    request.resume().on('end', () => withSpan('stored', () => response.end()));
  })
  .get('/log', (request, response) =>
    withSpan('work', () => {
      setRequestAttributes({ user: { id: 7 } });
      for (let step = 1; step <= 5; step++) early.debug(`step ${step}`);
      early.info({ order: { id: 9 } }, 'priced');
      response.status(Number(request.query.status ?? 200)).end();
    }),
  );

const server = app.listen(0, '127.0.0.1', () =>
  console.log(`port ${(server.address() as AddressInfo).port}`),
);
