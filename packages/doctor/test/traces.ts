import { diagnose, type DiagnoseOptions, type Span } from '../src/index.js';

export const EPOCH = 1_790_000_000_000;

/** A span by its times after the start of the trace. It takes its parent's service. */
export interface Sketch extends Partial<Span> {
  from: number;
  to: number;
  children?: Sketch[];
}

let serial = 0;
export const newId = (length: number) => `f${(++serial).toString(16).padStart(length - 1, '0')}`;

export function trace(root: Sketch, atMs = 0): Span[] {
  const traceId = newId(32);
  const build = ({ from, to, children = [], ...given }: Sketch, parent?: Span): Span[] => {
    const service = given.service ?? parent?.service ?? 'shop';
    const span: Span = {
      traceId,
      spanId: newId(16),
      parentSpanId: parent?.spanId,
      name: 'work',
      kind: 'internal',
      service,
      startMs: EPOCH + atMs + from,
      durationMs: to - from,
      status: 'unset',
      attributes: {},
      events: [],
      links: [],
      scope: 'app',
      resource: { 'service.name': service },
      ...given,
    };
    return [span, ...children.flatMap((child) => build(child, span))];
  };
  return build(root);
}

function extend(base: Sketch, more: Partial<Sketch>): Sketch {
  return { ...base, ...more, attributes: { ...base.attributes, ...more.attributes } };
}

export const request = (to: number, children: Sketch[] = [], more: Partial<Sketch> = {}) =>
  extend(
    {
      name: 'GET /orders',
      kind: 'server',
      from: 0,
      to,
      children,
      attributes: { 'http.request.method': 'GET', 'http.route': '/orders', 'http.response.status_code': 200 },
    },
    more,
  );

export const work = (name: string, from: number, to: number, children: Sketch[] = [], more = {}): Sketch =>
  extend({ name, from, to, children }, more);

export const query = (text: string, from: number, to: number, more: Partial<Sketch> = {}) =>
  extend(
    {
      name: 'query',
      kind: 'client',
      from,
      to,
      attributes: { 'db.system.name': 'postgresql', 'db.query.text': text },
    },
    more,
  );

/** `line` is such as `GET /users/1`. */
export function call(line: string, from: number, to: number, more: Partial<Sketch> = {}) {
  const [method, path] = line.split(' ') as [string, string];
  const url = path.startsWith('/') ? `http://api.test${path}` : path;
  const attributes = { 'http.request.method': method, 'url.full': url, 'http.response.status_code': 200 };
  return extend({ name: method, kind: 'client', from, to, attributes }, more);
}

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

/** A request that does one thing after another, each for `stepMs`. */
export const loop = (count: number, step: (index: number, from: number, to: number) => Sketch, stepMs = 2) =>
  request(
    count * stepMs + 1,
    times(count, (index) => step(index, index * stepMs, (index + 1) * stepMs)),
  );

export const exception = (type: string, atMs = 1) => ({
  events: [{ name: 'exception', timeMs: EPOCH + atMs, attributes: { 'exception.type': type } }],
});

export const findingsIn = (root: Sketch | Span[], options?: DiagnoseOptions) =>
  diagnose({ spans: Array.isArray(root) ? root : trace(root) }, options);

export const rulesIn = (root: Sketch | Span[], options?: DiagnoseOptions) =>
  findingsIn(root, options).map((finding) => finding.rule);

const OLD_NAMES: Record<string, string> = {
  'http.request.method': 'http.method',
  'http.response.status_code': 'http.status_code',
  'url.full': 'http.url',
  'url.path': 'http.target',
  'db.system.name': 'db.system',
  'db.query.text': 'db.statement',
  'db.operation.name': 'db.operation',
  'db.collection.name': 'db.mongodb.collection',
};

export const withOldNames = (spans: Span[]) =>
  spans.map((span) => ({
    ...span,
    attributes: Object.fromEntries(
      Object.entries(span.attributes).map(([key, value]) => [OLD_NAMES[key] ?? key, value]),
    ),
  }));
