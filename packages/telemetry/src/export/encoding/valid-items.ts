import {
  isSpanContextValid,
  SpanKind,
  SpanStatusCode,
  ValueType,
  type Link,
  type SpanContext,
} from '@opentelemetry/api';
import { hrTimeDuration, type InstrumentationScope } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { DataPoint, MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import {
  isBetween,
  now,
  validAttributes,
  validText,
  validTime,
  validValue,
  type Dialect,
} from './valid-values.js';

const HIGHEST_SEVERITY = 24;

/** Makes copies of spans, log records and metrics that hold only what OTLP can, in one encoding's dialect. */
export class ValidItems {
  /** Encoders group by the identity of the resource and the scope, so each has one copy. */
  readonly #copies = new WeakMap<object, object>();

  constructor(private readonly dialect: Dialect = {}) {}

  span(span: ReadableSpan): ReadableSpan {
    const { dialect } = this;
    const ids = validIds(span.spanContext());
    const startTime = validTime(span.startTime) ?? validTime(span.endTime) ?? now();
    const endTime = validTime(span.endTime) ?? startTime;
    const isAsGiven = startTime === span.startTime && endTime === span.endTime;
    const links = span.links.filter(isLinked);
    const { code, message } = span.status;
    return {
      name: validText(span.name),
      kind: isBetween(span.kind, SpanKind.INTERNAL, SpanKind.CONSUMER) ? span.kind : SpanKind.INTERNAL,
      spanContext: () => ids,
      parentSpanContext: span.parentSpanContext && validIds(span.parentSpanContext),
      startTime,
      endTime,
      duration: isAsGiven ? span.duration : hrTimeDuration(startTime, endTime),
      ended: span.ended,
      status: {
        code: isBetween(code, SpanStatusCode.UNSET, SpanStatusCode.ERROR) ? code : SpanStatusCode.UNSET,
        message: optionalText(message),
      },
      attributes: validAttributes(span.attributes, dialect),
      events: span.events.map((event) => ({
        name: validText(event.name),
        time: validTime(event.time) ?? endTime,
        attributes: validAttributes(event.attributes, dialect),
        droppedAttributesCount: event.droppedAttributesCount,
      })),
      links: links.map((link) => ({
        context: validIds(link.context),
        attributes: validAttributes(link.attributes, dialect),
        droppedAttributesCount: link.droppedAttributesCount,
      })),
      resource: this.resource(span.resource),
      instrumentationScope: this.#scope(span.instrumentationScope),
      droppedAttributesCount: span.droppedAttributesCount,
      droppedEventsCount: span.droppedEventsCount,
      droppedLinksCount: span.droppedLinksCount + span.links.length - links.length,
    };
  }

  log(record: ReadableLogRecord): ReadableLogRecord {
    const hrTimeObserved = validTime(record.hrTimeObserved) ?? now();
    return {
      hrTime: validTime(record.hrTime) ?? hrTimeObserved,
      hrTimeObserved,
      spanContext: record.spanContext && validIds(record.spanContext),
      severityNumber: isBetween(record.severityNumber, 0, HIGHEST_SEVERITY)
        ? record.severityNumber
        : undefined,
      severityText: optionalText(record.severityText),
      eventName: optionalText(record.eventName),
      body: validValue(record.body, this.dialect) as ReadableLogRecord['body'],
      attributes: validAttributes(record.attributes, this.dialect),
      resource: this.resource(record.resource),
      instrumentationScope: this.#scope(record.instrumentationScope),
      droppedAttributesCount: record.droppedAttributesCount,
    };
  }

  metrics({ resource, scopeMetrics }: ResourceMetrics): ResourceMetrics {
    return {
      resource: this.resource(resource),
      scopeMetrics: scopeMetrics.map(({ scope, metrics }) => ({
        scope: this.#scope(scope),
        metrics: metrics.map((metric) => this.#metric(metric)),
      })),
    };
  }

  /** Plain data, with all that an encoder reads of a resource. */
  resource(resource: Resource): Resource {
    return this.#once(resource, () => {
      const attributes = validAttributes(resource.attributes, this.dialect);
      return { attributes, schemaUrl: optionalText(resource.schemaUrl) } as Resource;
    });
  }

  #scope(scope: InstrumentationScope & { attributes?: object }): InstrumentationScope {
    return this.#once(scope, () => ({
      ...scope,
      name: validText(scope.name),
      version: optionalText(scope.version),
      schemaUrl: optionalText(scope.schemaUrl),
      attributes: validAttributes(scope.attributes, this.dialect),
    }));
  }

  #metric(metric: MetricData): MetricData {
    const { name, description, unit, valueType } = metric.descriptor;
    const points: DataPoint<unknown>[] = metric.dataPoints;
    const isInteger = valueType === ValueType.INT && points.every(({ value }) => Number.isSafeInteger(value));
    return {
      ...metric,
      descriptor: {
        name: validText(name),
        description: validText(description),
        unit: validText(unit),
        valueType: isInteger ? ValueType.INT : ValueType.DOUBLE,
      },
      dataPoints: points.map((point) => ({
        ...point,
        attributes: validAttributes(point.attributes, this.dialect),
        value: this.dialect.oddNumber ? spelledOut(point.value) : point.value,
      })),
    } as MetricData;
  }

  #once<T extends object>(original: T, copy: () => T): T {
    if (!this.#copies.has(original)) this.#copies.set(original, copy());
    return this.#copies.get(original) as T;
  }
}

/** A metric's values are doubles whatever they hold, and JSON spells a double that is not finite as a string. */
function spelledOut(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(spelledOut);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, spelledOut(part)]));
}

function optionalText(value: unknown): string | undefined {
  return validText(value) || undefined;
}

/** The specification keeps a link to no span, all zeros, when it says something else. */
function isLinked({ context, attributes }: Link): boolean {
  if (typeof context?.traceId !== 'string' || typeof context.spanId !== 'string') return false;
  if (isSpanContextValid(context)) return true;
  const isZero = /^0{32}-0{16}$/.test(`${context.traceId}-${context.spanId}`);
  return isZero && (Object.keys(attributes ?? {}).length > 0 || context.traceState !== undefined);
}

/** A context that was stored as JSON comes back with a trace state that is not one. */
function validIds(ids: SpanContext): SpanContext {
  const hasState = typeof ids.traceState?.serialize === 'function';
  const hasFlags = isBetween(ids.traceFlags, 0, 255);
  if (hasFlags && (hasState || ids.traceState === undefined)) return ids;
  return {
    ...ids,
    traceFlags: hasFlags ? ids.traceFlags : 0,
    traceState: hasState ? ids.traceState : undefined,
  };
}
