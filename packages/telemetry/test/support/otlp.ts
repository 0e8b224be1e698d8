export type Attributes = Record<string, any>;

export interface Span {
  name: string;
  kind: string;
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  failed: boolean;
  attributes: Attributes;
  events: { name: string; attributes: Attributes }[];
  links: { traceId: string; spanId: string }[];
  resource: Attributes;
}

export interface Log {
  body: string;
  severityText: string;
  traceId?: string;
  spanId?: string;
  attributes: Attributes;
}

export interface Point {
  attributes: Attributes;
  value: number;
  count?: number;
  bounds?: number[];
  resource: Attributes;
}

const KINDS = ['', 'internal', 'server', 'client', 'producer', 'consumer'];

function valueOf(value: any): unknown {
  if (value.arrayValue) return value.arrayValue.values.map(valueOf);
  return 'intValue' in value ? Number(value.intValue) : Object.values(value)[0];
}

function attributesOf(holder: any): Attributes {
  return Object.fromEntries((holder.attributes ?? []).map(({ key, value }: any) => [key, valueOf(value)]));
}

function itemsOf(body: any, signal: string, list: string): any[] {
  return (body[`resource${signal}`] ?? []).flatMap((group: any) =>
    group[`scope${signal}`].flatMap((scope: any) =>
      scope[list].map((item: any) => ({ ...item, resource: attributesOf(group.resource) })),
    ),
  );
}

export function spansOf(body: unknown): Span[] {
  return itemsOf(body, 'Spans', 'spans').map((span) => ({
    ...span,
    kind: KINDS[span.kind],
    failed: span.status?.code === 2,
    attributes: attributesOf(span),
    events: (span.events ?? []).map((event: any) => ({ name: event.name, attributes: attributesOf(event) })),
  }));
}

export function logsOf(body: unknown): Log[] {
  return itemsOf(body, 'Logs', 'logRecords').map((log) => ({
    ...log,
    body: valueOf(log.body),
    attributes: attributesOf(log),
  }));
}

export function metricsOf(body: unknown): [string, Point[]][] {
  return itemsOf(body, 'Metrics', 'metrics').map((metric) => [
    metric.name,
    (metric.sum ?? metric.gauge ?? metric.histogram).dataPoints.map((point: any) => ({
      attributes: attributesOf(point),
      value: Number(point.asDouble ?? point.asInt ?? point.sum),
      count: point.count && Number(point.count),
      bounds: point.explicitBounds,
      resource: metric.resource,
    })),
  ]);
}

/** Spans as indented names, with siblings sorted, for comparing whole trees. */
export function outline(spans: Span[]): string[] {
  const ids = new Set(spans.map((span) => span.spanId));
  const under = (siblings: Span[], indent: string): string[] =>
    siblings
      .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
      .flatMap((span) => [
        indent + span.name,
        ...under(
          spans.filter((child) => child.parentSpanId === span.spanId),
          `${indent}  `,
        ),
      ]);
  return under(
    spans.filter((span) => !ids.has(span.parentSpanId ?? '')),
    '',
  );
}
