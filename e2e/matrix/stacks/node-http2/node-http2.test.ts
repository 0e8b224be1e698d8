import { once } from 'node:events';
import { connect, type ClientHttp2Session } from 'node:http2';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import { frameworkContract, ONLY_OWN_CASES } from '../../harness/framework-contract.js';
import { PRELOAD, useStack } from '../../harness/stack.js';
import { cases } from '../fastify-5/cases.js';

const stack = useStack(import.meta.dirname);
const sessions = new Map<string, ClientHttp2Session>();

afterAll(() => sessions.forEach((session) => session.destroy()));

/** Every request to a server shares one connection, so their contexts could be mixed up. */
async function send(url: string, { method = 'GET', headers, body }: RequestInit) {
  const { origin, pathname, search } = new URL(url);
  if (!sessions.has(origin))
    sessions.set(
      origin,
      connect(origin).on('error', () => undefined),
    );
  const stream = sessions
    .get(origin)!
    .request({ ':path': pathname + search, ':method': method, ...(headers as object) });
  const [response] = await once(stream.end(body), 'response');
  return { status: response[':status'], text: () => text(stream) };
}

frameworkContract('Fastify on HTTP/2', stack, { send, cases, env: { HTTP2: '1' } });
frameworkContract('a server that handles streams itself', stack, {
  send,
  args: [...PRELOAD, 'streams.js'],
  query: { path: (n) => `/query/${n}` },
  cases: { ...ONLY_OWN_CASES, 'log lines': false, 'an unknown URL': { path: '/nothing/7', status: 404 } },
});
