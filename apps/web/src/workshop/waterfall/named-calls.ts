import type { Span } from '@spanlab/doctor/trace';

const ID_SEGMENT = /\/(\d+|[\da-f-]{16,})(?=\/|$)/gi;

/**
 * By convention an HTTP call's span is named for its method alone. With the path added, a reader can tell
 * calls apart, and only those to one route fold together.
 */
export function withCallPath(span: Span): Span {
  const { 'url.full': url, 'http.request.method': method } = span.attributes;
  if (span.name !== method || typeof url !== 'string' || !URL.canParse(url)) return span;
  return { ...span, name: `${method} → ${new URL(url).pathname.replace(ID_SEGMENT, '/:id')}` };
}
