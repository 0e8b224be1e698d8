import type { LogRecord } from '../model.js';
import { each, type Fields, fields, numeric, optionalId, serviceOf, text } from '../read/fields.js';
import { nanosAsMicros, readAttributes, readValue } from './values.js';

const LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];

export function readOtlpLogs(request: Fields, logs: LogRecord[] = []): LogRecord[] {
  each(request.resourceLogs, 'resourceLogs', (group) => {
    const service = serviceOf(readAttributes(fields(group.resource).attributes));
    each(group.scopeLogs, 'scopeLogs', (scoped) => {
      each(scoped.logRecords, 'logRecords', (log) => logs.push(readLog(log, service)));
    });
  });
  return logs;
}

function readLog(raw: Fields, service: string): LogRecord {
  const body = readValue(raw.body) ?? '';
  const time =
    nanosAsMicros(raw.timeUnixNano, 'timeUnixNano') ||
    nanosAsMicros(raw.observedTimeUnixNano, 'observedTimeUnixNano');
  return {
    timeMs: time / 1000,
    service,
    severityNumber: readSeverity(raw.severityNumber),
    severityText: text(raw.severityText),
    body: typeof body === 'string' ? body : JSON.stringify(body),
    attributes: readAttributes(raw.attributes),
    traceId: optionalId(raw.traceId, 'traceId', 16),
    spanId: optionalId(raw.spanId, 'spanId', 8),
  };
}

/** A number, or a name such as `SEVERITY_NUMBER_WARN2`: each level has four steps. */
function readSeverity(value: unknown): number {
  const [, level = '', step = '1'] = /^SEVERITY_NUMBER_([A-Z]+)([2-4])?$/.exec(text(value)) ?? [];
  return LEVELS.includes(level) ? LEVELS.indexOf(level) * 4 + Number(step) : numeric(value) || 0;
}
