import { InputError } from '../../input-error.js';
import { holdsTelemetry, readDocument } from '../document.js';
import type { Reading } from '../reading.js';
import { readCollectorDebug } from './collector.js';
import { parseInspected } from './inspected.js';
import { linesByWriter } from './writers.js';

/** A record on one line may follow a logger's own words. */
const OTLP_START = /\{ ?"(?:resource(?:Spans|Logs|Metrics)"|resource": ?\{(?=.{0,20000}?"scopeSpans"))/;
/** What has these is no other output: if it cannot be read, telemetry is damaged. */
const TELEMETRY =
  /"(?:resourceSpans|scopeSpans|SpanContext|localEndpoint|spanID)"|^\s+"context": \{\n\s+"trace_id"|^ {2}traceId: '\w+',\n {2}parent/m;

export interface Passed {
  otherLines: number;
  /** Whether the last record of some writer was cut off. */
  isCut: boolean;
}

/** Reads the records in a program's output, among whatever else it printed. Throws at a damaged one. */
export function readOutput(source: string, reading: Reading): Passed {
  const passed = { otherLines: 0, isCut: false };
  for (const all of linesByWriter(source)) {
    const lines = readCollectorDebug(all, reading.spans, () => (passed.isCut = true));
    let wasCut = false;
    for (const { text, size } of piecesOf(lines)) {
      const record = parse(text);
      const isRecord = holdsTelemetry(record);
      const isDamaged = record === undefined && /^\s*(?:\[\s*)?\{/.test(text) && TELEMETRY.test(text);
      if (wasCut && (isRecord || isDamaged))
        throw new InputError('a record before the last is cut off or damaged');
      if (isRecord) readDocument(record, reading);
      else if (isDamaged) passed.isCut = wasCut = true;
      else passed.otherLines += size;
    }
  }
  return passed;
}

/** Single lines, and objects that are printed over several. A test runner's dots may come before the first. */
function* piecesOf(lines: string[]): Iterable<{ text: string; size: number }> {
  let block: string[] | undefined;
  for (const line of lines) {
    if (line.trim() === '') continue;
    const isIndented = /^[ \t]/.test(line);
    if (block && (isIndented || line.startsWith('}'))) block.push(isIndented ? line : '}');
    else if (isIndented || !line.endsWith('{'))
      yield { text: line.slice(Math.max(0, line.search(OTLP_START))), size: 1 };
    if (block && (line.startsWith('}') || (!isIndented && line.endsWith('{')))) {
      yield { text: block.join('\n'), size: block.length };
      block = undefined;
    }
    if (!isIndented && line.endsWith('{')) block = ['{'];
  }
  if (block) yield { text: block.join('\n'), size: block.length };
}

function parse(text: string): unknown {
  if (!/^\s*[{[]/.test(text)) return undefined;
  try {
    return /^\{\n\s+[a-z]/.test(text) ? parseInspected(text) : JSON.parse(text);
  } catch {
    return undefined;
  }
}
