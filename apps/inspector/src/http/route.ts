import type { IncomingMessage } from 'node:http';

export interface Call {
  request: IncomingMessage;
  params: Record<string, string | undefined>;
  query: URLSearchParams;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string | Uint8Array;
}

export interface Route {
  method: 'GET' | 'POST';
  path: string;
  /** Lets a page on another origin call it. Only uploads are open: what was received stays private. */
  crossOrigin?: boolean;
  handle(call: Call): Reply | Promise<Reply>;
  /** Words a failure as the route's own protocol does. Without it a failure is problem+json. */
  explain?(failure: HttpError, request: IncomingMessage): Reply;
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly fields?: { field: string; message: string }[],
  ) {
    super(message);
  }
}

export function json(value: unknown, status = 200, headers: Record<string, string> = {}): Reply {
  return { status, headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify(value) };
}
