import { createServer, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { listen } from './collector.js';
import { outline, type Span } from './otlp.js';

/** A Sentry, and a service for the app to call. A call to `/hold` gets no answer until it is let go. */
export async function startOutsideWorld() {
  const reports: any[] = [];
  const calls: IncomingMessage['headersDistinct'][] = [];
  const held: (() => void)[] = [];

  const server = createServer(async (request, response) => {
    if (request.method === 'POST') {
      const body = await buffer(request).catch(() => undefined);
      if (!body) return;
      const envelope = request.headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body;
      const [, item, payload] = envelope
        .toString()
        .split('\n')
        .map((line) => JSON.parse(line));
      if (item.type === 'event') reports.push(payload);
    } else {
      calls.push(request.headersDistinct);
      if (request.url === '/hold') await new Promise<void>((resolve) => held.push(resolve));
    }
    response.end('{}');
  });
  server.keepAliveTimeout = 0;
  const url = await listen(server);

  return {
    reports,
    calls,
    env: { UPSTREAM_URL: url, SENTRY_DSN: `${url.replace('//', '//key@')}/1` },
    reportsIn: (traceId: string) => reports.filter(({ contexts }) => contexts.trace.trace_id === traceId),
    /** Waits until this many calls are held at once, so that their requests overlap. Returns what lets them go. */
    async holding(count: number) {
      await expect.poll(() => held.length).toBe(count);
      return () => held.splice(0).forEach((release) => release());
    },
  };
}

export type OutsideWorld = Awaited<ReturnType<typeof startOutsideWorld>>;

/** An outline that also shows kinds and failures. */
export function describeTrace(spans: Span[]): string[] {
  const label = ({ name, kind, failed }: Span) =>
    `${name}${kind === 'internal' ? '' : ` (${kind})`}${failed ? ' failed' : ''}`;
  return outline(spans.map((span) => ({ ...span, name: label(span) })));
}
