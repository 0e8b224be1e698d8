import { resourceFromAttributes, type Resource } from '@opentelemetry/resources';
import { running } from '../../start/running.js';
import { LIMITS, SENT_AT_HEADER } from '../browser/limits.js';
import { InvalidSpans, readSpans } from './read-spans.js';

const WINDOW_SECONDS = 10;
const MOST_SPANS_A_WINDOW = 5000;
/** A smaller difference between the clocks cannot be told from the time on the wire. */
const LEAST_SKEW_MS = 2000;

let window = { endsAt: 0, spans: 0 };
let resource: Resource | undefined;

/**
 * A route handler that takes the browser's spans, so that the collector need not be public. They are
 * redacted and exported like the server's, as the service `<name>-browser`. It needs the Node runtime. It drops
 * span links, and corrects a browser's clock that is 2 s or more off.
 *
 * It answers 415 to anything but JSON, and 413 to more than 65,536 bytes. It answers 400 to more than 32 spans,
 * to a span with more than 32 attributes or 16 events, and to invalid ids or times over a week from now. Beyond
 * 5,000 spans in 10 s, it answers 429. Names are cut at 128 characters, and values at 1,024.
 *
 * @example export { receiveBrowserSpans as POST } from '@spanlab/telemetry/next';
 */
export async function receiveBrowserSpans(request: Request): Promise<Response> {
  // Another site's page cannot send JSON without a preflight, which this route does not grant.
  if (!request.headers.get('content-type')?.startsWith('application/json')) {
    return refuse(415, 'Unsupported Media Type', 'Send OTLP as application/json.');
  }
  const body = await readBody(request).catch(() => '');
  if (body === undefined) return refuse(413, 'Content Too Large', `Send at most ${LIMITS.bodyBytes} bytes.`);

  let spans;
  try {
    spans = readSpans(JSON.parse(body), clockSkew(request));
  } catch (error) {
    return refuse(
      400,
      'Bad Request',
      error instanceof InvalidSpans ? error.message : 'The body must be JSON.',
    );
  }

  if (Date.now() >= window.endsAt) window = { endsAt: Date.now() + WINDOW_SECONDS * 1000, spans: 0 };
  if (window.spans + spans.length > MOST_SPANS_A_WINDOW) {
    const detail = `This server takes ${MOST_SPANS_A_WINDOW} browser spans in ${WINDOW_SECONDS} seconds.`;
    const retryAfter = String(Math.ceil((window.endsAt - Date.now()) / 1000));
    return refuse(429, 'Too Many Requests', detail, { 'retry-after': retryAfter });
  }
  window.spans += spans.length;

  resource ??= resourceFromAttributes({
    'service.name': `${running.serviceName}-browser`,
    'telemetry.sdk.language': 'webjs',
  });
  for (const span of spans) running.pipeline?.spanProcessor.onEnd({ ...span, resource });
  return Response.json({});
}

/** Undefined as soon as the body is known to be over the limit. */
async function readBody(request: Request): Promise<string | undefined> {
  if (Number(request.headers.get('content-length')) > LIMITS.bodyBytes) return undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > LIMITS.bodyBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function clockSkew(request: Request): number {
  const skew = Date.now() - Number(request.headers.get(SENT_AT_HEADER) ?? NaN);
  return Math.abs(skew) >= LEAST_SKEW_MS ? skew : 0;
}

function refuse(
  status: number,
  title: string,
  detail: string,
  headers: Record<string, string> = {},
): Response {
  return Response.json(
    { type: 'about:blank', status, title, detail },
    { status, headers: { ...headers, 'content-type': 'application/problem+json' } },
  );
}
