import { stripVTControlCharacters } from 'node:util';
import { isSpanContextValid, logs, trace, type Attributes } from '@opentelemetry/api';
import { exceptionAttributes } from '../errors/exception.js';
import { contained } from '../notices.js';
import { flatten } from '../spans/flatten.js';
import { isFirstPatch } from './patched.js';

export interface ConsoleLoggerPrototype {
  formatMessage(level: string, message: unknown, pid: string, label: string, context: string): string;
  /** From Nest 11 on, for `json: true`. */
  getJsonLogObject?(message: unknown, options: unknown): Record<string, unknown>;
}

interface Ids {
  trace_id: string;
  span_id: string;
}

const SEVERITIES: Record<string, [number, string]> = {
  verbose: [1, 'TRACE'],
  debug: [5, 'DEBUG'],
  log: [9, 'INFO'],
  warn: [13, 'WARN'],
  error: [17, 'ERROR'],
  fatal: [21, 'FATAL'],
};

/**
 * Adds the active span's ids to the lines of Nest's own logger, and exports them. These two methods see only
 * the lines that are printed, and see them after Nest's own redaction.
 */
export function linkConsoleLogger(prototype: ConsoleLoggerPrototype): void {
  if (!isFirstPatch(prototype)) return;
  const { formatMessage, getJsonLogObject } = prototype;
  prototype.formatMessage = function (...args) {
    const line = formatMessage.apply(this, args);
    const [level, message, , , context] = args;
    return linkText(line, level, message, context) ?? line;
  };
  if (!getJsonLogObject) return;
  prototype.getJsonLogObject = function (...args) {
    const fields = getJsonLogObject.apply(this, args);
    return linkJson(fields) ?? fields;
  };
}

const linkText = contained(
  "Linking a line of Nest's logger",
  (line: string, level: string, message: unknown, context: string = ''): string => {
    // Nest has called a lazy message already, and a second call could have effects.
    const said = typeof message === 'function' ? stripVTControlCharacters(line).trim() : message;
    exportLine(level, said, { context: stripVTControlCharacters(context).trim().slice(1, -1) || undefined });
    const ids = activeIds();
    return ids && line.endsWith('\n')
      ? `${line.slice(0, -1)} trace_id=${ids.trace_id} span_id=${ids.span_id}\n`
      : line;
  },
);

const linkJson = contained("Linking a line of Nest's logger", (fields: Record<string, unknown>) => {
  const { level, message, pid: _pid, timestamp: _timestamp, ...rest } = fields;
  exportLine(String(level), message, rest);
  const ids = activeIds();
  return ids && !('trace_id' in fields) ? { ...fields, ...ids } : fields;
});

function activeIds(): Ids | undefined {
  const ids = trace.getActiveSpan()?.spanContext();
  return ids && isSpanContextValid(ids) ? { trace_id: ids.traceId, span_id: ids.spanId } : undefined;
}

function exportLine(level: string, message: unknown, fields: Record<string, unknown>): void {
  const [severityNumber, severityText] = SEVERITIES[level] ?? [9, 'INFO'];
  let body = '';
  let details: Attributes | undefined;
  if (message instanceof Error) [body, details] = [message.message, exceptionAttributes(message)];
  else if (typeof message === 'object' && message !== null) details = flatten({ message });
  else body = String(message);
  logs
    .getLogger('nestjs')
    .emit({ severityNumber, severityText, body, attributes: { ...flatten(fields), ...details } });
}
