import { isHidden, secrecyOf, secretIn } from '../../conventions/secrets.js';
import type { Attributes, AttributeValue } from '../../model.js';
import type { SpanNode } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Examination, Rule, Sighting } from '../rule.js';

type Source = Pick<Sighting, 'service' | 'nodes' | 'traceId'>;

/** One long number in ten passes the check digit of a card. */
const ID_KEY = /(?:id|ids|hash|key|time|timestamp)$/i;
const CODE = /^\d{3,12}$/;
const MAX_REMEMBERED = 10_000;

/** Names the place and never the value. Ignores redacted values and placeholders. */
export const sensitiveData: Rule = {
  id: 'sensitive-data',
  severity: 'error',
  lab: 'pii-leak',
  thresholds: {},
  watch(examination) {
    const scan = new Scan();
    const resources = new WeakSet<Attributes>();
    return {
      see({ traces }) {
        for (const { nodes } of traces) for (const node of nodes) scanSpan(scan, node, resources);
        return scan.sightings.splice(0);
      },
      end() {
        scanOtherSignals(scan, examination);
        return scan.sightings;
      },
    };
  },
};

function scanSpan(scan: Scan, node: SpanNode, resources: WeakSet<Attributes>): void {
  const { span } = node;
  const source = { service: span.service, nodes: [node] };
  scan.text(source, "a span's name", span.name);
  if (span.statusMessage) scan.text(source, "a span's status message", span.statusMessage);
  scan.attributes(source, 'the span attribute', span.attributes);
  for (const event of span.events) {
    scan.text(source, "an event's name", event.name);
    scan.attributes(source, 'the event attribute', event.attributes);
  }
  for (const link of span.links) scan.attributes(source, 'the link attribute', link.attributes);
  if (resources.has(span.resource)) return;
  resources.add(span.resource);
  scan.attributes(source, 'the resource attribute', span.resource);
}

function scanOtherSignals(scan: Scan, { logs, errors, metrics }: Examination): void {
  for (const { service, traceId, body, attributes } of logs) {
    scan.text({ service, traceId, nodes: [] }, 'the text of a log line', body);
    scan.attributes({ service, traceId, nodes: [] }, 'the log attribute', attributes);
  }
  for (const { service = 'unknown_service', traceId, message, tags = {} } of errors) {
    scan.text({ service, traceId, nodes: [] }, 'the message of an error report', message);
    scan.attributes({ service, traceId, nodes: [] }, "the error report's tag", tags);
  }
  for (const { service, attributes } of metrics) {
    scan.attributes({ service, nodes: [] }, 'the metric attribute', attributes);
  }
}

class Scan {
  readonly sightings: Sighting[] = [];
  readonly #keys = new Map<
    string,
    { secret: boolean; code: boolean; isId: boolean; lastHarmless?: string }
  >();
  /** Texts found harmless. Most recur. */
  readonly #harmless = new Set<string>();

  text(source: Source, place: string, text: string): void {
    const kind = this.#kindInText(text, false);
    if (kind) this.#report(source, place, kind);
  }

  attributes(source: Source, place: string, attributes: Attributes): void {
    for (const key in attributes) {
      const kind = this.#kindOf(key, attributes[key] ?? null);
      if (kind) this.#report(source, `${place} ${quoted(key)}`, kind);
    }
  }

  #kindOf(key: string, value: AttributeValue): string | undefined {
    if (typeof value === 'string' || (typeof value === 'number' && value >= 100)) {
      let known = this.#keys.get(key);
      if (!known) this.#keys.set(key, (known = { ...secrecyOf(key), isId: ID_KEY.test(key) }));
      if (known.code && CODE.test(String(value))) return 'a secret';
      if (typeof value === 'number') return undefined;
      if (value === known.lastHarmless) return undefined;
      const kind = known.secret && !isHidden(value) ? 'a secret' : this.#kindInText(value, known.isId);
      if (!kind) known.lastHarmless = value;
      return kind;
    }
    if (typeof value !== 'object' || value === null) return undefined;
    for (const [name, inner] of Object.entries(value)) {
      const kind = this.#kindOf(Array.isArray(value) ? key : name, inner);
      if (kind) return kind;
    }
    return undefined;
  }

  #kindInText(text: string, isId: boolean): string | undefined {
    if (this.#harmless.has(text)) return undefined;
    const kind = secretIn(text, isId);
    if (!kind && !isId && this.#harmless.size < MAX_REMEMBERED) this.#harmless.add(text);
    return kind;
  }

  #report(source: Source, place: string, kind: string): void {
    this.sightings.push({
      ...source,
      key: `${place} ${kind}`,
      summary: (count) => `What looks like ${kind} is in ${place}, ${counted(count, 'time')}.`,
      fix: 'Leave the value out or redact it before export. Then delete the stored copies, and replace any credential that got out.',
    });
  }
}
