// Runs in place of orders, and serves one side's checkout.
import { captureContext } from '@spanlab/telemetry';
import express from 'express';
import { type Cart, type Checkout, Refusal } from './checkout-steps.js';

const { checkout } = (await import(process.env.LAB_SIDE ?? '')) as { checkout: Checkout };

express()
  .get('/health/ready', (_request, response) => void response.json({ status: 'ok' }))
  .post('/checkouts', express.json(), async (request, response) => {
    response.set('server-timing', `traceparent;desc="${captureContext().traceparent}"`);
    try {
      response.status(201).json(await checkout(request.body as Cart));
    } catch (error) {
      if (error instanceof Refusal) return void response.status(422).json({ reason: error.reason });
      // Where the lab's file has a mistake, a check shows this stack.
      if (!String(error).includes('The payment partner answered')) console.error(error);
      response.status(503).json({ reason: 'unavailable' });
    }
  })
  .listen(Number(process.env.PORT), process.env.HOST ?? '127.0.0.1');
