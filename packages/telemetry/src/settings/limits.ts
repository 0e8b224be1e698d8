import type { LogRecordLimits } from '@opentelemetry/sdk-logs';
import type { SpanLimits } from '@opentelemetry/sdk-trace';
import { envInteger, envNumber } from './environment.js';

/** The largest number that the specification asks for, and the longest that a timer can wait. */
export const MOST = 2 ** 31 - 1;

/** In milliseconds. Zero means no limit. */
export function envTimeout(name: string): number | undefined {
  const value = envNumber(name, 0, MOST);
  return value === 0 ? MOST : value;
}

function limit(name: string): number | undefined {
  return envInteger(`OTEL_${name}_LIMIT`, 0, MOST);
}

export function spanLimits(): SpanLimits {
  return {
    attributeCountLimit: limit('SPAN_ATTRIBUTE_COUNT') ?? limit('ATTRIBUTE_COUNT'),
    attributeValueLengthLimit: limit('SPAN_ATTRIBUTE_VALUE_LENGTH') ?? limit('ATTRIBUTE_VALUE_LENGTH'),
    eventCountLimit: limit('SPAN_EVENT_COUNT'),
    linkCountLimit: limit('SPAN_LINK_COUNT'),
    attributePerEventCountLimit: limit('EVENT_ATTRIBUTE_COUNT') ?? limit('ATTRIBUTE_COUNT'),
    attributePerLinkCountLimit: limit('LINK_ATTRIBUTE_COUNT') ?? limit('ATTRIBUTE_COUNT'),
  };
}

export function logRecordLimits(): LogRecordLimits {
  return {
    attributeCountLimit: limit('LOGRECORD_ATTRIBUTE_COUNT') ?? limit('ATTRIBUTE_COUNT'),
    attributeValueLengthLimit: limit('LOGRECORD_ATTRIBUTE_VALUE_LENGTH') ?? limit('ATTRIBUTE_VALUE_LENGTH'),
  };
}
