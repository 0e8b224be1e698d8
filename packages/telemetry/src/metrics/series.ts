import type { Attributes } from '@opentelemetry/api';
import { warnOnce } from '../notices.js';
import { processWide } from '../process-wide.js';
import { live } from '../settings/live.js';
import { noteData } from '../start/running.js';

export type Labels = Record<string, string | number | boolean | undefined>;

/** A step on the path key, value, key, value… that leads to one attribute set. */
interface Step {
  next: Map<unknown, Step>;
  attributes?: Attributes;
}

const OVERFLOW: Attributes = { 'otel.metric.overflow': true };
const NO_LABELS: Labels = Object.freeze({});
const LONGEST_VALUE = 256;

/** For each metric that hit the limit: the attribute to blame, and the measurements merged since. */
export const overflows = processWide(
  'overflows',
  () => new Map<string, { attribute: string; count: number }>(),
);

/** The attribute sets of one metric, redacted and bounded in number. */
export class Series {
  readonly #root: Step = { next: new Map() };
  readonly #all: Attributes[] = [];
  /** Frozen labels cannot change, so they are read only once. */
  readonly #ofFrozen = new WeakMap<Labels, Attributes>();

  constructor(private readonly metric: string) {}

  /** The same labels always give the same object. Past the limit, new ones share the overflow series. */
  attributesFor(labels: Labels = NO_LABELS): Attributes {
    return this.#ofFrozen.get(labels) ?? this.#find(labels);
  }

  #find(labels: Labels): Attributes {
    let step: Step | undefined = this.#root;
    for (const key in labels) {
      if (labels[key] !== undefined) step = step?.next.get(key)?.next.get(scalar(labels[key]));
    }
    if (!step?.attributes) return this.#all.length < live.seriesLimit ? this.#add(labels) : this.#overflow();
    if (isConstant(labels)) this.#ofFrozen.set(labels, step.attributes);
    return step.attributes;
  }

  #add(labels: Labels): Attributes {
    noteData();
    const attributes: Attributes = {};
    let step = this.#root;
    for (const key in labels) {
      if (labels[key] === undefined) continue;
      const value = scalar(labels[key]);
      step = stepTo(stepTo(step, key), value);
      attributes[key] = scalar(live.redactor.value(key, value, labels));
    }
    this.#all.push(attributes);
    return (step.attributes = attributes);
  }

  #overflow(): Attributes {
    const overflow = overflows.get(this.metric) ?? { attribute: this.#mostVaried(), count: 0 };
    overflows.set(this.metric, overflow);
    if (overflow.count++ === 0) {
      warnOnce(
        `series ${this.metric}`,
        `The metric ${this.metric} reached ${live.seriesLimit} series, and its attribute "${overflow.attribute}" has the most values. New series are merged into otel.metric.overflow. Put ids on spans, not on metrics.`,
      );
    }
    return OVERFLOW;
  }

  #mostVaried(): string {
    const entries = this.#all.flatMap((attributes) => Object.entries(attributes));
    const variety = [...Map.groupBy(entries, ([key]) => key)].map(([key, pairs]) => ({
      key,
      values: new Set(pairs.map(([, value]) => value)).size,
    }));
    return variety.sort((a, b) => b.values - a.values)[0]?.key ?? '';
  }
}

function isConstant(labels: Labels): boolean {
  if (!Object.isFrozen(labels) || typeof labels !== 'object' || labels === null) return false;
  const isPlain = Object.getPrototypeOf(labels) === Object.prototype;
  return (
    isPlain && Object.values(Object.getOwnPropertyDescriptors(labels)).every((field) => 'value' in field)
  );
}

function stepTo(from: Step, edge: unknown): Step {
  const step = from.next.get(edge) ?? { next: new Map() };
  from.next.set(edge, step);
  return step;
}

function scalar(value: unknown): string | number | boolean {
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  if (typeof value === 'string') return value.length > LONGEST_VALUE ? '[too long]' : value;
  return typeof value === 'bigint' || value === null ? String(value) : '[not a scalar]';
}
