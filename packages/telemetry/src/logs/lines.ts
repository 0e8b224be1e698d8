import { context, isSpanContextValid, logs, trace, type Attributes, type Context } from '@opentelemetry/api';
import { givenCorrelationId } from '../context/correlation.js';
import { contained } from '../notices.js';
import { currentRequest } from '../requests/request-state.js';
import { SCOPE } from '../scope.js';
import { live } from '../settings/live.js';
import { flatten } from '../spans/flatten.js';
import { parseLine, type Line } from './parse-line.js';

interface Output {
  write(text: string): unknown;
}

/** pino's levels are 10, 20 … 60. OpenTelemetry's are 1, 5 … 21. */
const SEVERITIES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];

/**
 * Takes each line as pino has serialised it, still inside the log call. Working on the finished line
 * covers what hooks would miss: a child's bindings, serializers and `%o`.
 */
export function createLineHandler(output: Output): (json: string) => void {
  const write = contained('Writing a log line', (line: Line, active: Context): void => {
    output.write(`${JSON.stringify({ ...line, ...idsOf(active) })}\n`);
    exportLine(line, active);
  });

  return contained('Reading a log line', (json: string): void => {
    const active = context.active();
    const parsed = parseLine(json);
    if (parsed.level >= live.holdBelowLevel) return write(redact(parsed), active);

    const request = currentRequest(active);
    if (!request || request.ended) return;
    const line = redact(parsed);
    const held = (request.heldLines ??= []);
    if (held.push(() => write(line, active)) > live.debugBuffer) held.shift();
  });
}

function redact(line: Line): Line {
  return live.redactor.value('', line) as Line;
}

function idsOf(active: Context): object | undefined {
  const ids = trace.getSpanContext(active);
  const given = givenCorrelationId(active);
  if (!ids || !isSpanContextValid(ids)) return { correlation_id: given };
  return { trace_id: ids.traceId, span_id: ids.spanId, correlation_id: given ?? ids.traceId };
}

function exportLine(line: Line, active: Context): void {
  const { level, time: timestamp, msg = '', pid: _pid, hostname: _hostname, ...fields } = line;
  const rank = Math.min(Math.max(Math.floor(level / 10) - 1, 0), 5);
  const severityText = SEVERITIES[rank];
  const body = typeof msg === 'string' ? msg : JSON.stringify(msg);
  const attributes = attributesOf({ correlation_id: givenCorrelationId(active), ...fields });
  logs
    .getLogger(SCOPE)
    .emit({ timestamp, severityNumber: rank * 4 + 1, severityText, body, attributes, context: active });

  const span = live.logsAsSpanEvents ? trace.getSpan(active) : undefined;
  if (span?.isRecording()) span.addEvent(body, { ...attributes, 'log.severity': severityText }, timestamp);
}

function attributesOf(fields: Record<string, unknown>): Attributes {
  const { type, message, stack, ...details } = (fields.err ?? {}) as Record<string, unknown>;
  if (typeof stack !== 'string') return flatten(fields);
  return flatten({ exception: { type, message, stacktrace: stack }, ...fields, err: details });
}
