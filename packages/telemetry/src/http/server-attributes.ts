import type { IncomingHttpHeaders } from 'node:http';
import type { Span } from '@opentelemetry/api';
import { memoize } from '../memoize.js';
import { live } from '../settings/live.js';

/** What a request line asks for. */
export interface Target {
  path: string;
  query: string | undefined;
  /** Given when the target is a whole URL, as sent to a proxy. It then overrules the Host header. */
  authority: string | undefined;
}

/** A request as it arrives, in either version of HTTP. */
export interface Arrival {
  method: string | undefined;
  target: Target;
  headers: IncomingHttpHeaders;
  scheme: 'http' | 'https';
  version: string;
  socket: { remoteAddress?: string | undefined } | undefined;
}

const ABSOLUTE = /^[a-z][a-z\d+.-]*:\/\/(?:[^/?#]*@)?([^/?#]*)/i;

/** Reads `/path?query`, `http://host/path?query` and `*`. */
export function parseTarget(target: string): Target {
  const absolute = target[0] === '/' ? null : ABSOLUTE.exec(target);
  const fragmentAt = target.indexOf('#');
  const rest = target.slice(absolute?.[0].length ?? 0, fragmentAt < 0 ? undefined : fragmentAt);
  const queryAt = rest.indexOf('?');
  const path = queryAt < 0 ? rest : rest.slice(0, queryAt);
  return {
    path: absolute ? path || '/' : path,
    query: queryAt < 0 ? undefined : rest.slice(queryAt + 1),
    authority: absolute?.[1],
  };
}

const parseHost = memoize(
  (header) => {
    const [, address = header, port] = /^\[?(.*?)\]?(?::(\d{1,5}))?$/.exec(header.slice(0, 260)) ?? [];
    return { address, port: port === undefined ? undefined : Number(port) };
  },
  100,
  260,
);

/** Sets what is known when a request arrives. Headers are recorded by allow-list only. */
export function describeRequest(span: Span, { target, headers, socket, version }: Arrival): void {
  span.setAttribute('url.path', target.path);
  if (target.query) span.setAttribute('url.query', target.query);
  const host = target.authority || headers.host;
  if (host) {
    const { address, port } = parseHost(host);
    span.setAttribute('server.address', address);
    if (port) span.setAttribute('server.port', port);
  }
  const client = socket?.remoteAddress;
  if (client) span.setAttribute('client.address', client);
  if (headers['user-agent']) span.setAttribute('user_agent.original', headers['user-agent']);
  span.setAttribute('network.protocol.version', version);
  for (const name of live.requestHeaders) {
    const value = headers[name];
    if (value !== undefined) span.setAttribute(`http.request.header.${name}`, [value].flat());
  }
}
