import type { Attributes, SpanContext } from '@opentelemetry/api';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { memoize } from '../memoize.js';
import { withoutQueryValues } from './query-fields.js';
import { maskQuery, systemOf } from './query-values.js';
import { redactAttributes } from './redact-attributes.js';
import { redactIds, redactResource, redactScope } from './redact-origin.js';
import type { Redactor } from './redactor.js';

type EndedSpan = { -readonly [Field in keyof ReadableSpan]: ReadableSpan[Field] };

/** Attributes that an instrumentation may make from the start of a statement, as it does the span's name. */
const MADE_FROM_QUERY = ['db.query.summary', 'db.operation.name', 'db.operation'];

/** The one way out for a span. Redacts an ended span, in place where it can, and returns what to export. */
export function redactSpan(span: EndedSpan, redactor: Redactor): ReadableSpan {
  const { attributes, status } = span;
  span.name = String(span.name);
  if (attributes['db.query.text']) maskQueryIn(span, 'db.query.text', systemOf(attributes), redactor);
  if (attributes['db.statement']) maskQueryIn(span, 'db.statement', systemOf(attributes), redactor);
  if (attributes['graphql.source']) maskQueryIn(span, 'graphql.source', 'graphql', redactor);
  if (attributes['graphql.document']) maskQueryIn(span, 'graphql.document', 'graphql', redactor);

  span.name = safeName(span.name, redactor);
  redactAttributes(attributes, redactor);
  if (status.message) status.message = redactor.text(status.message);
  for (const event of span.events) {
    event.name = redactor.text(String(event.name));
    if (!event.attributes) continue;
    event.attributes = withoutQueryValues(event.attributes, redactor.allows) as Attributes;
    redactAttributes(event.attributes, redactor);
  }
  if (span.links.length > 0) {
    span.links = span.links.map((link) => {
      const copy = { ...link, context: redactIds(link.context, redactor) };
      if (link.attributes) redactAttributes((copy.attributes = { ...link.attributes }), redactor);
      return copy;
    });
  }
  span.resource = redactResource(span.resource, redactor);
  // SDK 1, which `withRedaction` may meet, has another name for it.
  span.instrumentationScope &&= redactScope(span.instrumentationScope, redactor);
  if (span.parentSpanContext?.traceState)
    span.parentSpanContext = redactIds(span.parentSpanContext, redactor);

  // The app may still start children of this span, and those pass on the tracestate that it was given.
  const given = span.spanContext();
  const ids = redactIds(given, redactor);
  return ids === given ? span : withIds(span, ids);
}

let names: { redactor: Redactor; redact: (name: string) => string } | undefined;

/** An app has few span names, and each comes again and again. */
function safeName(name: string, redactor: Redactor): string {
  if (names?.redactor !== redactor) names = { redactor, redact: memoize(redactor.text, 1000, 256) };
  return names.redact(name);
}

function withIds(span: ReadableSpan, ids: SpanContext): ReadableSpan {
  const copy = Object.create(Object.getPrototypeOf(span) as object) as ReadableSpan;
  return Object.assign(copy, span, { spanContext: () => ids });
}

function maskQueryIn(span: EndedSpan, key: string, system: string, redactor: Redactor): void {
  const { attributes } = span;
  const query = attributes[key];
  if (redactor.allows(key)) return;
  if (Array.isArray(query)) attributes[key] = query.map((each) => maskQuery(String(each), system));
  if (typeof query !== 'string') return;
  const masked = maskQuery(query, system);
  if (masked === query) return;
  attributes[key] = masked;

  // Some instrumentations name a span by all of its statement, and some by what comes before the first space.
  const maskCopy = (text: string): string => {
    if (text.includes(query)) return text.replace(query, () => masked);
    const [head = ''] = query.trimStart().split(' ', 1);
    const at = head ? text.toLowerCase().indexOf(head.toLowerCase()) : -1;
    if (at < 0) return text;
    const copied = query.startsWith(text.slice(at)) ? text.slice(at) : text.slice(at, at + head.length);
    const safe = maskQuery(copied, system) || (/\w+/.exec(masked)?.[0] ?? '?');
    return text.slice(0, at) + safe + text.slice(at + copied.length);
  };
  span.name = maskCopy(span.name);
  for (const made of MADE_FROM_QUERY) {
    const text = attributes[made];
    if (typeof text === 'string') attributes[made] = maskCopy(text);
  }
  const withoutQuery = (text: string): string => text.replaceAll(query, () => masked);
  if (span.status.message) span.status.message = withoutQuery(span.status.message);
  for (const { attributes: details = {} } of span.events) {
    for (const [name, text] of Object.entries(details))
      if (typeof text === 'string') details[name] = withoutQuery(text);
  }
}
