import type { Span } from '../model.js';

/** Each fact under its stable name first, then under the names that older SDKs still send. */
const NAMES = {
  method: ['http.request.method', 'http.method'],
  route: ['http.route', 'next.route'],
  status: ['http.response.status_code', 'http.status_code'],
  url: ['url.full', 'http.url'],
  urlTemplate: ['url.template'],
  target: ['url.path', 'http.target', 'http.path'],
  query: ['url.query'],
  host: ['server.address', 'net.peer.name', 'http.host', 'peer.service'],
  resends: ['http.request.resend_count', 'http.resend_count', 'http.retry_count'],
  dbSystem: ['db.system.name', 'db.system', 'db.type'],
  dbName: ['db.namespace', 'db.name', 'db.instance'],
  statement: ['db.query.text', 'db.statement', 'sql.query'],
  operation: ['db.operation.name', 'db.operation'],
  collection: ['db.collection.name', 'db.sql.table', 'db.mongodb.collection'],
  batchSize: ['db.operation.batch.size'],
  rpcService: ['rpc.service'],
  rpcMethod: ['rpc.method'],
  destination: ['messaging.destination.name', 'messaging.destination'],
  messagingOperation: ['messaging.operation.type', 'messaging.operation'],
} as const;

/** A fact about a span as text, or '' when the span does not give it. */
export function fact(span: Span, name: keyof typeof NAMES): string {
  for (const key of NAMES[name]) {
    const value = span.attributes[key];
    if (typeof value === 'string' && value !== '') return value;
    if (typeof value === 'number') return String(value);
  }
  return '';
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
