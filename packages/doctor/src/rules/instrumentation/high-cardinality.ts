import { fact } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { groupBy } from '../../group-by.js';
import type { MetricSeries, Span } from '../../model.js';
import { alone } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Rule, Sighting } from '../rule.js';

/** Numbered, yet bounded by the machine or the cluster. */
const BOUNDED_KEY =
  /(?:^|[._])(?:cpu|core|logical_number|partition|shard|le|quantile|status_code|device)(?:[._]id)?$/;
/** Values that are no ids, such as routes, may be this many times as numerous. */
const NAMED_ALLOWANCE = 10;
const GRAPHQL = 'graphql';

/** Ignores cores, partitions and status codes. Values that are not ids count from ten times `minValues`. */
export const highCardinality: Rule<{ minNames: number; minValues: number }> = {
  id: 'high-cardinality',
  severity: 'warning',
  lab: 'cardinality',
  thresholds: { minNames: 20, minValues: 100 },
  watch: ({ spans, metrics }, { minNames, minValues }) => ({
    *end() {
      yield* inSpanNames(spans, minNames);
      yield* inMetrics(metrics, minValues);
    },
  }),
};

function* inSpanNames(spans: readonly Span[], minNames: number): Iterable<Sighting> {
  const services = new Map<string, Map<string, Span>>();
  for (const span of spans) {
    const oneOfEach = services.get(span.service) ?? new Map<string, Span>();
    if (oneOfEach.size === 0) services.set(span.service, oneOfEach);
    oneOfEach.set(span.name, span);
  }
  for (const [service, oneOfEach] of services) {
    const crowded = [...groupBy(oneOfEach.values(), (span) => maskIds(span.name))]
      .filter(([, named]) => named.length >= minNames)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [cause, templates] of groupBy(crowded, ([template, [span]]) =>
      causeOf(template, span as Span),
    )) {
      const template = templates[0]?.[0] ?? '';
      const others = templates.length > 1 ? ` and ${counted(templates.length - 1, 'more pattern')}` : '';
      const summary = (count: number): string =>
        `${counted(count, 'span name')} differ only in an id: ${quoted(template)}${others}.`;
      const [key, fix] =
        cause === GRAPHQL
          ? [
              GRAPHQL,
              "The resolvers' spans are named after each item of a list. Set mergeItems: true in the GraphQL instrumentation, or ignoreResolveSpans.",
            ]
          : [
              template,
              'Name the span after the route template or the operation, and put the id in an attribute.',
            ];
      for (const [, named] of templates) {
        for (const span of named) yield { service, key, nodes: [alone(span)], summary, fix };
      }
    }
  }
}

/** Equal for names that one piece of code makes: every field's resolver, every URL, or all that start alike. */
function causeOf(template: string, span: Span): string {
  if (template.startsWith('graphql.') || 'graphql.field.path' in span.attributes) return GRAPHQL;
  if (fact(span, 'method') || fact(span, 'statement')) return `${span.kind} ${span.scope}`;
  return `${span.scope}\n${template.slice(0, template.indexOf('{id}')) || template}`;
}

function* inMetrics(metrics: readonly MetricSeries[], minValues: number): Iterable<Sighting> {
  for (const series of groupBy(metrics, ({ service, name }) => `${service}\n${name}`).values()) {
    const [first] = series;
    if (!first || series.length < minValues) continue;
    const pairs = series.flatMap(({ attributes }) => Object.entries(attributes));
    for (const [key, entries] of groupBy(pairs, ([name]) => name)) {
      const values = new Set(entries.map(([, value]) => JSON.stringify(value)));
      if (values.size < minValues || BOUNDED_KEY.test(key)) continue;
      const templates = new Set([...values].map(maskIds));
      if (templates.size > values.size / 2 && values.size < minValues * NAMED_ALLOWANCE) continue;
      yield {
        service: first.service,
        key: `${first.name}\n${key}`,
        nodes: [],
        count: values.size,
        summary: (count) =>
          `The attribute ${quoted(key)} of the metric ${quoted(first.name)} has ${counted(count, 'value')}, and each makes a series of its own.`,
        fix: 'Label metrics with values from a small fixed set, such as the route template. Ids and raw URLs belong on spans.',
      };
    }
  }
}
