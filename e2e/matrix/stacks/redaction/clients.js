// Logs the errors and responses of HTTP clients whole. Every secret is the word "hush".
import { once } from 'node:events';
import { createServer } from 'node:http';
import { logger, withSpan } from '@spanlab/telemetry';
import axios from 'axios';
import got from 'got';
import ky from 'ky';
import nodeFetch from 'node-fetch';
import superagent from 'superagent';

const server = createServer((request, response) => {
  if (request.url.startsWith('/reset')) return request.socket.destroy();
  response.writeHead(500, { 'set-cookie': ['a=hush', 'b=hush'], 'content-type': 'application/json' });
  response.end('{"refresh_token":"hush"}');
}).listen(0, '127.0.0.1');
await once(server, 'listening');

const headers = { 'x-api-key': 'hush', cookie: 'a=hush' };
const json = { user: 'ada', password: 'hush' };
const user = { username: 'ada', password: 'hush' };
const clients = {
  axios: (url) => axios.post(url, json, { headers, auth: user, params: { key: 'hush' } }),
  got: (url) => got.post(url, { json, headers, ...user }),
  ky: (url) => ky.post(url, { json, headers }),
  'node-fetch': (url) => nodeFetch(url, { method: 'POST', body: JSON.stringify(json), headers }),
  superagent: (url) =>
    superagent.post(url).set(headers).auth('ada', 'hush').query({ code: 'hush' }).send(json),
};

for (const [name, call] of Object.entries(clients)) {
  for (const path of ['/fail', '/reset']) {
    await withSpan(name, async (span) => {
      const url = `http://127.0.0.1:${server.address().port}${path}?sig=hush`;
      const outcome = await call(url).catch((error) => error);
      const fields = { err: outcome, outcome, response: outcome.response, options: outcome.options };
      logger.error(fields, name);
      logger.child(fields).error('bound');
      logger.error('formatted %o', outcome);
      withSpan('attributes', { attributes: fields }, () => {});
      if (outcome instanceof Error) span.recordException(outcome);
    });
  }
}
server.close().closeAllConnections();
