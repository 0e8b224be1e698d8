import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import { withoutQueryValues } from './query-fields.js';
import { redactAttributes } from './redact-attributes.js';
import { redactIds, redactResource, redactScope } from './redact-origin.js';
import type { Redactor } from './redactor.js';

/**
 * The one way out for a log record. It returns a copy, because the SDK locks a record once it is emitted.
 * `contentIsRedacted` spares the body and attributes a second pass.
 */
export function redactLog(
  record: ReadableLogRecord,
  redactor: Redactor,
  contentIsRedacted = false,
): ReadableLogRecord {
  const { severityText, eventName, spanContext } = record;
  let { body, attributes } = record;
  if (!contentIsRedacted) {
    body = redactor.value('', body) as typeof body;
    attributes = { ...withoutQueryValues(attributes, redactor.allows) } as typeof attributes;
    redactAttributes(attributes, redactor);
  }
  return {
    hrTime: record.hrTime,
    hrTimeObserved: record.hrTimeObserved,
    severityNumber: record.severityNumber,
    severityText: severityText && redactor.text(String(severityText)),
    eventName: eventName && redactor.text(String(eventName)),
    body,
    attributes,
    droppedAttributesCount: record.droppedAttributesCount,
    spanContext: spanContext && redactIds(spanContext, redactor),
    resource: redactResource(record.resource, redactor),
    instrumentationScope: redactScope(record.instrumentationScope, redactor),
  };
}
