import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as Sentry from '@sentry/node';
import { recordError, withSpan } from '@spanlab/telemetry';
import { startSentry } from '@spanlab/telemetry/sentry';

if (process.env.INIT_FIRST) Sentry.init({ enableRuntimeChannelInjection: false });
startSentry(Sentry, { release: 'shop@1' });

const ENDINGS: Record<string, (error: Error) => number> = {
  ok: () => 200,
  record: (error) => (recordError(error), 500),
  capture: (error) => (Sentry.captureException(error), 500),
  both: (error) => (Sentry.captureException(error), recordError(error), 500),
  silent: () => 500,
  refuse: () => 404,
};

const server = createServer((request, response) => {
  let body = '';
  request.on('data', (chunk) => (body += chunk));
  request.on('end', async () => {
    const { who, call = 'now', ending, message = 'It broke' } = JSON.parse(body);
    if (who) Sentry.setTag('who', who);
    response.statusCode = await withSpan('work', async () => {
      await (await fetch(`${process.env.UPSTREAM_URL}/${call}`)).text();
      return ENDINGS[ending]!(new Error(message));
    });
    response.end();
  });
});
server.listen(0, '127.0.0.1', () => console.log(`port ${(server.address() as AddressInfo).port}`));
