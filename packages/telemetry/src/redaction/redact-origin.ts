import { createTraceState, type Attributes, type SpanContext } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import { resourceFromAttributes, type Resource } from '@opentelemetry/resources';
import { REDACTED } from './patterns.js';
import type { Redactor } from './redactor.js';

// What every signal says of where it came from. These objects are shared with the app and the SDK, so they
// are never changed. One that holds no secret is returned as it is.

export const redactResource = oncePerObject((resource: Resource, redactor) => {
  const attributes = identifying(resource.attributes, redactor);
  const schemaUrl = resource.schemaUrl && redactor.name(resource.schemaUrl);
  const isClean = attributes === resource.attributes && schemaUrl === resource.schemaUrl;
  return isClean ? resource : resourceFromAttributes(attributes, { schemaUrl });
});

export const redactScope = oncePerObject((scope: InstrumentationScope, redactor) => {
  const fields = Object.entries(scope).map(([field, value]: [string, unknown]) => {
    if (typeof value === 'string') return [field, redactor.name(value)] as const;
    return [
      field,
      field === 'attributes' && value ? identifying(value as Attributes, redactor) : value,
    ] as const;
  });
  const isClean = fields.every(([field, value]) => value === scope[field as keyof InstrumentationScope]);
  return isClean ? scope : { ...scope, ...Object.fromEntries(fields) };
});

/** Leaves out the members of `tracestate` that hold a secret. What is passed on to other services keeps them. */
export function redactIds(ids: SpanContext, redactor: Redactor): SpanContext {
  // A link's context is whatever the app gave. The encoders leave out what is not a trace state.
  if (typeof ids?.traceState?.serialize !== 'function') return ids;
  const members = ids.traceState.serialize().split(',');
  const kept = members.filter((member) => {
    const [key = '', value = ''] = member.split('=');
    return (
      redactor.value(key, value) !== REDACTED && redactor.name(value) === value && redactor.name(key) === key
    );
  });
  return kept.length === members.length ? ids : { ...ids, traceState: createTraceState(kept.join(',')) };
}

/** Exporters group by the identity of the resource and the scope, so each must give the same object each time. */
function oncePerObject<T extends object>(
  redact: (given: T, redactor: Redactor) => T,
): (given: T, redactor: Redactor) => T {
  type Result = { given: T; redactor: Redactor; redacted: T };
  const results = new WeakMap<T, Result>();
  let last: Result | undefined;
  return (given, redactor) => {
    if (last?.given !== given) last = results.get(given);
    if (last?.redactor === redactor) return last.redacted;
    const redacted = redact(given, redactor);
    // A detector that is still at work will add attributes.
    if (!(given as Partial<Resource>).asyncAttributesPending)
      results.set(given, (last = { given, redactor, redacted }));
    return redacted;
  };
}

/** A text is not cut here: half an instance id would merge two processes. */
function identifying(attributes: Attributes, redactor: Redactor): Attributes {
  const entries = Object.entries(attributes).map(([key, value]) => {
    const redacted = redactor.value(key, value, attributes);
    const mayBeCut = typeof value === 'string' && redacted !== value && redacted !== REDACTED;
    return [redactor.name(key), mayBeCut ? redactor.name(value) : redacted] as const;
  });
  const isClean = entries.every(([key, value]) => Object.is(attributes[key], value));
  return isClean ? attributes : (Object.fromEntries(entries) as Attributes);
}
