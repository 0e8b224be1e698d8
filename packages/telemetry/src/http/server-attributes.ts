import type { IncomingMessage } from 'node:http';
import type { Span } from '@opentelemetry/api';
import { memoize } from '../memoize.js';
import { live } from '../settings/live.js';

const parseHost = memoize(
  (header) => {
    const [, address = header, port] = /^\[?(.*?)\]?(?::(\d{1,5}))?$/.exec(header.slice(0, 260)) ?? [];
    return { address, port: port === undefined ? undefined : Number(port) };
  },
  100,
  260,
);

/** Sets what is known when a request arrives. Headers are recorded by allow-list only. */
export function describeRequest(span: Span, request: IncomingMessage, path: string): void {
  const { url = '', headers, socket } = request;
  span.setAttribute('url.path', path);
  if (url.length > path.length + 1) span.setAttribute('url.query', url.slice(path.length + 1));
  if (headers.host) {
    const { address, port } = parseHost(headers.host);
    span.setAttribute('server.address', address);
    if (port) span.setAttribute('server.port', port);
  }
  if (socket.remoteAddress) span.setAttribute('client.address', socket.remoteAddress);
  if (headers['user-agent']) span.setAttribute('user_agent.original', headers['user-agent']);
  span.setAttribute('network.protocol.version', request.httpVersion);
  for (const name of live.requestHeaders) {
    const value = headers[name];
    if (value !== undefined) span.setAttribute(`http.request.header.${name}`, [value].flat());
  }
}
