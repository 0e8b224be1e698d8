// The collector's debug exporter, with `verbosity: detailed`.
import type { Attributes, AttributeValue, Span } from '../../model.js';
import { KINDS, STATUSES } from '../../otlp/traces.js';
import { readEnum } from '../../otlp/values.js';
import { optionalId, plainValue, requiredId, serviceOf, setAttribute } from '../fields.js';
import { instantMicros, timesOf } from './times.js';

const OPENING = /(?:^|\s)Resource(Spans|Log|Metrics) #\d+$/;
const HEADING =
  /^(?:(?:Resource (?:attributes|labels)|InstrumentationScope attributes|Attributes|Events|Links):$|\w+ SchemaURL:|(?:ScopeSpans|InstrumentationLibrarySpans|Span|SpanEvent|SpanLink) #\d+$|Instrumentation(?:Scope|Library)\b)/;
const ATTRIBUTE = /^ +-> (.+?): (Str|String|Int|Double|Bool|Map|Slice|Bytes|Empty)\((.*)$/is;
const FIELD = /^ {4,5}(?:-> )?([A-Z][A-Za-z]*(?: [A-Za-z]+)?) *::? ?(.*)$/;
/** The logger's own fields, after each batch. */
const CLOSING = /^\t\{/;
const MAX_VALUE_LINES = 1000;

interface Part {
  fields: Map<string, string>;
  attributes: Attributes;
}

interface Printed extends Part {
  resource: Attributes;
  scope: string;
  events: Part[];
  links: Part[];
}

const newPart = (): Part => ({ fields: new Map(), attributes: {} });

/** Takes the spans out of `lines`, and returns the other lines. `onCut` hears of a last span that is not whole. */
export function readCollectorDebug(lines: string[], spans: Span[], onCut: () => void): string[] {
  const others: string[] = [];
  const printed: Printed[] = [];
  let [resource, scope, part, isInside] = [{} as Attributes, '', newPart(), false];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] as string;
    const signal = OPENING.exec(line)?.[1];
    if (signal) isInside = signal === 'Spans';
    if (!isInside) others.push(line);
    else if (signal) resource = (part = newPart()).attributes;
    else if (ATTRIBUTE.test(line)) at = readAttribute(lines, at, part.attributes);
    else if (FIELD.test(line)) part.fields.set(...(FIELD.exec(line)?.slice(1) as [string, string]));
    else if (CLOSING.test(line)) isInside = false;
    else if (!HEADING.test(line)) others.push(line);
    else if (line.startsWith('Span #'))
      printed.push((part = { ...newPart(), resource, scope, events: [], links: [] } as Printed) as Printed);
    else if (line.startsWith('SpanEvent')) printed.at(-1)?.events.push((part = newPart()));
    else if (line.startsWith('SpanLink')) printed.at(-1)?.links.push((part = newPart()));
    else if (/^Instrumentation\w+ attributes:/.test(line)) part = newPart();
    else if (/^Instrumentation(?:Scope|Library)\b/.test(line)) scope = line.split(' ')[1] ?? '';
  }
  const last = printed.at(-1);
  if (last && isInside && !last.fields.get('End time')?.includes(' +')) {
    printed.pop();
    onCut();
  }
  for (const one of printed) spans.push(spanOf(one));
  return others;
}

/** A text may go on over several lines, as a statement or a stack does. Returns the index of its last. */
function readAttribute(lines: string[], from: number, attributes: Attributes): number {
  const [, key = '', type = '', first = ''] = ATTRIBUTE.exec(lines[from] as string) ?? [];
  const depthOf = (line: string): number => line.split('(').length - line.split(')').length;
  let [value, at] = [first, from];
  for (let depth = 1 + depthOf(first); at - from < MAX_VALUE_LINES;) {
    const next = lines[at + 1];
    if (next === undefined || (depth <= 0 && value.endsWith(')'))) break;
    if ([OPENING, HEADING, ATTRIBUTE, CLOSING].some((form) => form.test(next))) break;
    value += `\n${next}`;
    depth += depthOf(next);
    at++;
  }
  setAttribute(attributes, key, valueOf(type.toLowerCase(), value.replace(/\)$/, '')));
  return at;
}

function valueOf(type: string, printed: string): AttributeValue {
  if (type === 'empty') return null;
  try {
    return /^(?:str|bytes)/.test(type) ? printed : plainValue(JSON.parse(printed));
  } catch {
    return printed;
  }
}

function spanOf({ fields, attributes, resource, scope, events, links }: Printed): Span {
  const time = (name: string): number => instantMicros(fields.get(name), name);
  const start = time('Start time');
  return {
    traceId: requiredId(fields.get('Trace ID'), 'Trace ID', 16),
    spanId: requiredId(fields.get('ID'), 'ID', 8),
    parentSpanId: optionalId(fields.get('Parent ID'), 'Parent ID', 8),
    parentIsRemote: undefined,
    name: fields.get('Name') ?? '',
    kind: readEnum(fields.get('Kind'), KINDS) ?? 'internal',
    service: serviceOf(resource),
    ...timesOf(start, time('End time')),
    status: readEnum(fields.get('Status code'), STATUSES) ?? 'unset',
    statusMessage: fields.get('Status message') || undefined,
    attributes,
    events: events.map((event) => ({
      name: event.fields.get('Name') ?? '',
      timeMs:
        (event.fields.has('Timestamp') ? instantMicros(event.fields.get('Timestamp'), 'Timestamp') : start) /
        1000,
      attributes: event.attributes,
    })),
    links: links.flatMap((link) => {
      const traceId = optionalId(link.fields.get('Trace ID'), 'Trace ID', 16);
      const spanId = optionalId(link.fields.get('ID'), 'ID', 8);
      return traceId && spanId ? { traceId, spanId, attributes: link.attributes } : [];
    }),
    scope,
    resource,
  };
}
