import type { Agent, AgentOptions, IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { quoted } from '../../quoted.js';
import { SCOPE } from '../../scope.js';
import { backgroundTimer, keepInBackground } from '../background.js';
import { reasonIn } from './answers.js';
import { watchForStall } from './stalls.js';
import {
  readCertificates,
  refusal,
  timedOut,
  type Refusal,
  type Route,
  type Transport,
} from './transport.js';

const RETRYABLE_STATUSES = new Set([429, 502, 503, 504]);
const RETRYABLE_ERRORS =
  /^E(?:CONNRESET|CONNREFUSED|PIPE|TIMEDOUT|AI_AGAIN|NOTFOUND|NETUNREACH|HOSTUNREACH)$/;
/** Ending a request does not end its wait for a proxy's tunnel. */
const TUNNEL_LIMIT_MS = 30_000;
const LONGEST_ANSWER = 4 * 1024 * 1024;

export function httpTransport(route: Route, contentType: string): Transport {
  const { destination } = route;
  const url = new URL(destination.url);
  const client = process.getBuiltinModule(url.protocol === 'https:' ? 'node:https' : 'node:http');
  const { Agent, request: send } = client as typeof import('node:https');
  const agent = inBackground(new Agent(agentOptions(route, url)), route);
  // A PUT replaces the whole group, so nothing is left of an earlier run.
  const method = destination.kind === 'pushgateway' ? 'PUT' : 'POST';
  const headers = {
    'user-agent': SCOPE,
    ...destination.headers,
    'content-type': contentType,
    ...(destination.gzip && { 'content-encoding': 'gzip' }),
  };

  return async (bytes, timeoutMs) => {
    const body = destination.gzip ? await gzip(bytes) : bytes;
    const { promise, resolve, reject } = Promise.withResolvers<Uint8Array>();
    const request = send(url, { method, headers, agent });
    let response: IncomingMessage | undefined;
    const chunks: Buffer[] = [];
    let endWatch: (() => void) | undefined;

    // Once there is a status it decides, even if the body never ends.
    function settle(error?: Refusal): void {
      if (!response) return reject(Object.assign(error ?? timedOut(), { retryable: isRetryable(error) }));
      const answer = Buffer.concat(chunks);
      if (Math.floor((response.statusCode ?? 0) / 100) === 2) resolve(answer);
      else reject(refusalOf(response, answer));
    }
    function cut(): void {
      settle();
      request.destroy();
    }

    // For the whole exchange: a socket's own timeout starts again with each byte of an answer that trickles.
    const deadline = backgroundTimer(cut, timeoutMs);
    request.on('error', settle);
    request.once('socket', (socket) => {
      keepInBackground(socket);
      if (!socket.connecting) endWatch = watchForStall(socket, route);
    });
    request.once('response', (message) => {
      response = message;
      let length = 0;
      message.on('data', (chunk: Buffer) =>
        (length += chunk.length) > LONGEST_ANSWER ? cut() : chunks.push(chunk),
      );
      message.on('error', settle).on('end', () => (request.writableFinished ? settle() : cut()));
    });
    request.end(body);
    return promise.finally(() => {
      clearTimeout(deadline);
      endWatch?.();
    });
  };
}

/** An agent of our own, since NODE_USE_ENV_PROXY sends the global one through the proxy even to loopback. */
function agentOptions({ destination, proxy }: Route, url: URL): AgentOptions {
  return {
    keepAlive: true,
    ...(url.protocol === 'https:' && readCertificates(destination)),
    ...(proxy && { proxyEnv: { HTTP_PROXY: proxy.href, HTTPS_PROXY: proxy.href }, timeout: TUNNEL_LIMIT_MS }),
  };
}

/** A request hears of its socket only after a proxy has opened the tunnel, which it may never do. */
function inBackground(agent: Agent, route: Route): Agent {
  const connect = agent.createConnection.bind(agent);
  agent.createConnection = (...args) => {
    const socket = connect(...args) as Socket | undefined;
    if (socket) {
      keepInBackground(socket);
      watchForStall(socket, route);
    }
    return socket;
  };
  return agent;
}

function isRetryable(error: Refusal | undefined): boolean {
  return !error || RETRYABLE_ERRORS.test(String(error.code));
}

function refusalOf({ statusCode = 0, statusMessage, headers }: IncomingMessage, answer: Buffer): Refusal {
  // An answer about credentials may repeat them.
  const reason = [401, 403, 407].includes(statusCode) ? '' : reasonIn(answer, headers['content-type']);
  const retryable = RETRYABLE_STATUSES.has(statusCode);
  const status = `${statusCode} ${quoted(statusMessage).slice(1, -1)}`.trim();
  return refusal(reason ? `${status}, ${quoted(reason)}` : status, {
    code: statusCode,
    retryable,
    retryAfterMs: retryable ? retryAfterMs(headers['retry-after'], headers.date) : undefined,
  });
}

/** `Retry-After` is seconds or a date. A date is by the server's clock, so it is measured from the server's `Date`. */
export function retryAfterMs(header = '', serverDate = ''): number | undefined {
  if (/^\d+(?:\.\d+)?$/.test(header)) return Number(header) * 1000;
  if (!/^[a-z]{3}/i.test(header)) return undefined;
  // The oldest of HTTP's three forms names no zone, and means GMT.
  const time = Date.parse(/GMT|UTC/.test(header) ? header : `${header} GMT`);
  return Number.isNaN(time) ? undefined : Math.max(time - (Date.parse(serverDate) || Date.now()), 0);
}

function gzip(bytes: Uint8Array): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    process
      .getBuiltinModule('node:zlib')
      .gzip(bytes, (error, zipped) => (error ? reject(error) : resolve(zipped)));
  });
}
