import { randomBytes } from 'node:crypto';
import type { Attributes, Span, SpanKind } from '@spanlab/doctor';

const TABLES = ['users', 'orders', 'products', 'stock', 'prices', 'coupons', 'addresses', 'reviews'];
const RESOURCE = { 'service.name': 'shop', 'service.version': '1.0.0' };

/** Requests of 10 spans, with ids in their URLs and queries. Every fiftieth is an N+1 of 60. */
export function requests(count: number): Span[] {
  const spans: Span[] = [];
  for (let serial = 0; spans.length < count; serial++) {
    const loops = serial % 50 === 0;
    const root = request(serial, loops ? 62 : 12);
    spans.push(root);
    for (let step = 0; step < (loops ? 58 : 8); step++) {
      spans.push(
        query(root, step, loops ? 'items' : (TABLES[step] ?? ''), step === 0 ? String(serial) : '$1'),
      );
    }
    const url = `http://payments.internal/accounts/${serial}`;
    spans.push(
      child(root, 'GET', 'client', root.durationMs - 3, {
        'http.request.method': 'GET',
        'url.full': url,
        'http.response.status_code': 200,
      }),
    );
  }
  return spans.slice(0, count);
}

/** One request with all its queries side by side. */
export function wide(count: number): Span[] {
  const root = request(0, count);
  return [root, ...Array.from({ length: count - 1 }, (_, step) => query(root, step, 'items', '$1'))];
}

/** One request in which each span is the child of the one before, with a slow query at the bottom. */
export function deep(count: number): Span[] {
  let last = request(0, 1000);
  const spans = [last];
  while (spans.length < count - 1)
    spans.push((last = { ...child(last, 'step', 'internal', 0, {}), durationMs: 1000 }));
  return [...spans, { ...query(last, 0, 'items', '$1'), durationMs: 1000 }];
}

function request(serial: number, durationMs: number): Span {
  const route = `/${TABLES[serial % TABLES.length]}/:id`;
  return {
    traceId: randomBytes(16).toString('hex'),
    spanId: randomBytes(8).toString('hex'),
    name: `GET ${route}`,
    kind: 'server',
    service: 'shop',
    startMs: Date.UTC(2026, 0) + serial * 10,
    durationMs,
    status: 'unset',
    attributes: {
      'http.request.method': 'GET',
      'http.route': route,
      'url.path': route.replace(':id', String(serial)),
      'http.response.status_code': 200,
      'user_agent.original': 'Mozilla/5.0 (X11; Linux x86_64)',
    },
    events: [],
    links: [],
    scope: 'bench',
    resource: RESOURCE,
  };
}

function query(parent: Span, afterMs: number, table: string, value: string): Span {
  return child(parent, `SELECT ${table}`, 'client', afterMs, {
    'db.system.name': 'postgresql',
    'db.namespace': 'shop',
    'db.query.text': `SELECT id, name, created_at FROM ${table} WHERE id = ${value}`,
    'server.address': 'db.internal',
  });
}

function child(parent: Span, name: string, kind: SpanKind, afterMs: number, attributes: Attributes): Span {
  const spanId = randomBytes(8).toString('hex');
  return {
    ...parent,
    spanId,
    parentSpanId: parent.spanId,
    name,
    kind,
    startMs: parent.startMs + afterMs,
    durationMs: 0.9,
    attributes,
  };
}
