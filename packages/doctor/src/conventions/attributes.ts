import type { Attributes, AttributeValue, Span } from '../model.js';

/**
 * Each fact under its stable name first, then under the names that older SDKs still send. They are functions
 * because V8 reads a literal key several times faster than one from a list.
 */
const FACTS = {
  method: (a) => given(a['http.request.method']) || given(a['http.method']),
  route: (a) => given(a['http.route']) || given(a['next.route']),
  status: (a) => given(a['http.response.status_code']) || given(a['http.status_code']),
  url: (a) => given(a['url.full']) || given(a['http.url']),
  urlTemplate: (a) => given(a['url.template']),
  target: (a) => given(a['url.path']) || given(a['http.target']) || given(a['http.path']),
  query: (a) => given(a['url.query']),
  host: (a) =>
    given(a['server.address']) ||
    given(a['net.peer.name']) ||
    given(a['http.host']) ||
    given(a['peer.service']),
  resends: (a) =>
    given(a['http.request.resend_count']) || given(a['http.resend_count']) || given(a['http.retry_count']),
  dbSystem: (a) => given(a['db.system.name']) || given(a['db.system']) || given(a['db.type']),
  dbName: (a) => given(a['db.namespace']) || given(a['db.name']) || given(a['db.instance']),
  statement: (a) => given(a['db.query.text']) || given(a['db.statement']) || given(a['sql.query']),
  operation: (a) => given(a['db.operation.name']) || given(a['db.operation']),
  collection: (a) =>
    given(a['db.collection.name']) || given(a['db.sql.table']) || given(a['db.mongodb.collection']),
  batchSize: (a) => given(a['db.operation.batch.size']),
  rpcService: (a) => given(a['rpc.service']),
  rpcMethod: (a) => given(a['rpc.method']),
  destination: (a) => given(a['messaging.destination.name']) || given(a['messaging.destination']),
  messagingOperation: (a) => given(a['messaging.operation.type']) || given(a['messaging.operation']),
} satisfies Record<string, (attributes: Attributes) => string>;

function given(value: AttributeValue | undefined): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? String(value) : '';
}

/** A fact about a span as text, or '' when the span does not give it. */
export function fact(span: Span, name: keyof typeof FACTS): string {
  return FACTS[name](span.attributes);
}

/** The HTTP status, or 0. */
export function statusOf(span: Span): number {
  return Number(fact(span, 'status')) || 0;
}

const FRAMEWORK_KEYS = [
  'express.type',
  'nestjs.type',
  'koa.type',
  'fastify.type',
  'hapi.type',
  'router.type',
];

/** A span that a web framework makes around a middleware or a handler. It says nothing of the work inside. */
export function isFrameworkSpan(span: Span): boolean {
  return FRAMEWORK_KEYS.some((key) => key in span.attributes);
}
