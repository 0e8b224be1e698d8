import { context, isSpanContextValid, logs, trace, type Attributes, type Context } from '@opentelemetry/api';
import { givenCorrelationId } from '../context/correlation.js';
import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';
import { SCOPE } from '../scope.js';
import { live } from '../settings/live.js';
import { flatten } from '../spans/flatten.js';
import { joinOlderApi } from '../start/older-api.js';
import { noteData, running } from '../start/running.js';
import { writeToLogFile } from './files.js';
import { holdLine, writeHeldLines } from './held-lines.js';
import { parseLine, type Line } from './parse-line.js';

interface Output {
  write(text: string): unknown;
}

/** pino's levels are 10, 20 … 60. OpenTelemetry's are 1, 5 … 21. */
const SEVERITIES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];
const ERROR = 50;

const own = processWide('own-line', () => ({ isEmitting: false }));

/**
 * Takes each line as pino has serialised it, still inside the log call. Working on the finished line
 * covers what hooks would miss: a child's bindings, serializers and `%o`.
 */
export function createLineHandler(output: Output): (json: string) => void {
  const write = contained('Writing a log line', (parsed: Line, active: Context): void => {
    noteData();
    const line = live.redactor.value('', parsed) as Line;
    // A caller chooses it, so it can hold anything.
    const given = live.redactor.value('correlation_id', givenCorrelationId(active)) as string | undefined;
    const text = `${JSON.stringify({ ...line, ...idsOf(active, given) })}\n`;
    writeToLogFile(text);
    output.write(text);
    exportLine(line, active, given);
  });

  return contained('Reading a log line', (json: string): void => {
    if (!running.started) joinOlderApi();
    const active = context.active();
    const line = parseLine(json);
    if (line.level < live.holdBelowLevel) return holdLine(active, json.length, () => write(line, active));
    if (line.level >= ERROR) writeHeldLines(active);
    write(line, active);
  });
}

/** Whether the record being emitted is a line that has been redacted already, for standard output. */
export function isRedactedLine(): boolean {
  return own.isEmitting;
}

function idsOf(active: Context, given: string | undefined): object | undefined {
  const ids = trace.getSpanContext(active);
  if (!ids || !isSpanContextValid(ids)) return { correlation_id: given };
  return { trace_id: ids.traceId, span_id: ids.spanId, correlation_id: given ?? ids.traceId };
}

function exportLine(line: Line, active: Context, given: string | undefined): void {
  const { level, time: timestamp, msg = '', pid: _pid, hostname: _hostname, ...fields } = line;
  const rank = Math.min(Math.max(Math.floor(level / 10) - 1, 0), 5);
  const severityText = SEVERITIES[rank];
  const body = typeof msg === 'string' ? msg : JSON.stringify(msg);
  const attributes = attributesOf({ correlation_id: given, ...fields });
  const record = { timestamp, severityNumber: rank * 4 + 1, severityText, body, attributes, context: active };
  own.isEmitting = true;
  try {
    logs.getLogger(SCOPE).emit(record);
  } finally {
    own.isEmitting = false;
  }

  const span = live.logsAsSpanEvents ? trace.getSpan(active) : undefined;
  if (span?.isRecording()) span.addEvent(body, { ...attributes, 'log.severity': severityText }, timestamp);
}

function attributesOf(fields: Record<string, unknown>): Attributes {
  const { type, message, stack, ...details } = (fields.err ?? {}) as Record<string, unknown>;
  if (typeof stack !== 'string') return flatten(fields);
  return flatten({ exception: { type, message, stacktrace: stack }, ...fields, err: details });
}
