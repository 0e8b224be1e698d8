const Sentry = require('@sentry/node');
const { recordError, withSpan } = require('@spanlab/telemetry');
const { startSentry } = require('@spanlab/telemetry/sentry');

const { plain, ...options } = JSON.parse(process.env.SENTRY_OPTIONS);
if (plain) Sentry.init(options);
else startSentry(Sentry, options);

const { get } = require('node:http');
const express = require('express');

const ENDINGS = {
  record: (error) => recordError(error),
  capture: (error) =>
    Sentry.withScope((scope) => scope.setTag('inner', 'yes') && Sentry.captureException(error)),
  both: (error) => Sentry.captureException(error) && recordError(error),
};

const app = express();
app.get('/players/:who/:ending', (request, response, next) => {
  const { who, ending } = request.params;
  if (who !== 'nobody') Sentry.setTag('who', who);
  withSpan('work', async () => {
    await (await fetch(`${process.env.UPSTREAM_URL}/${request.query.call ?? 'now'}`)).text();
    await new Promise((resolve) =>
      get(`${process.env.UPSTREAM_URL}/now`, (answer) => answer.resume().on('end', resolve)),
    );
    const error = new Error(`No luck for ${who}`);
    if (ending === 'throw') throw error;
    ENDINGS[ending](error);
    response.sendStatus(500);
  }).catch(next);
});
app.get('/flush', (_request, response) => Sentry.flush(60_000).then(() => response.end()));
const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
