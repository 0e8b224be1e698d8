import { maskIds } from '../../conventions/identifiers.js';
import { groupBy } from '../../group-by.js';
import type { MetricSeries } from '../../model.js';
import type { SpanNode } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Rule, Sighting } from '../rule.js';

/** Numbered, yet bounded by the machine or the cluster. */
const BOUNDED_KEY =
  /(?:^|[._])(?:cpu|core|logical_number|partition|shard|le|quantile|status_code|device)(?:[._]id)?$/;
/** Values that are no ids, such as routes, may be this many times as numerous. */
const NAMED_ALLOWANCE = 10;

export const highCardinality: Rule<{ minNames: number; minValues: number }> = {
  id: 'high-cardinality',
  severity: 'warning',
  lab: 'cardinality',
  thresholds: { minNames: 20, minValues: 100 },
  *find({ nodes, metrics }, { minNames, minValues }) {
    yield* inSpanNames(nodes, minNames);
    yield* inMetrics(metrics, minValues);
  },
};

function* inSpanNames(nodes: SpanNode[], minNames: number): Iterable<Sighting> {
  for (const [service, own] of groupBy(nodes, (node) => node.span.service)) {
    const oneOfEach = new Map<string, SpanNode>();
    for (const node of own) oneOfEach.set(node.span.name, node);
    for (const [template, named] of groupBy(oneOfEach.values(), (node) => maskIds(node.span.name))) {
      if (named.length < minNames) continue;
      for (const node of named) {
        yield {
          service,
          key: template,
          nodes: [node],
          summary: (count) => `${counted(count, 'span name')} differ only in an id: ${quoted(template)}.`,
          fix: 'Name the span after the route template or the operation, and put the id in an attribute.',
        };
      }
    }
  }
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
