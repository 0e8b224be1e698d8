import { InputError } from '../input-error.js';

/** Parses one JSON value. A fault is reported by line and column, without quoting the input. */
export function parseJson(source: string): unknown {
  try {
    return JSON.parse(source);
  } catch (error) {
    throw explain(error, source, 0);
  }
}

/** One value, JSON Lines, or indented values one after another, each with the offset at which it starts. */
export function* parseJsonValues(source: string): Iterable<[value: unknown, offset: number]> {
  // Files joined with `cat` keep their byte-order marks, and DOS ends a file in Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  const content = /[^\s\u001a]/g;
  let lineEnd = 0;
  for (let match = content.exec(source); match; match = content.exec(source)) {
    const from = match.index;
    if (from >= lineEnd) lineEnd = source.indexOf('\n', from) + 1 || source.length;
    let parsed = attempt(source, from, lineEnd);
    if (parsed instanceof Error && lineEnd < source.length) parsed = attempt(source, from, source.length);
    if (parsed instanceof Error) throw explain(parsed, source, from);
    content.lastIndex = parsed.end;
    yield [parsed.value, from];
  }
}

/** The first value in a stretch of text. V8's complaint about what follows it says where it ends. */
function attempt(source: string, from: number, end: number): { value: unknown; end: number } | Error {
  try {
    return { value: JSON.parse(source.slice(from, end)), end };
  } catch (error) {
    const next = /after JSON at position (\d+)/.exec(String(error))?.[1];
    return next === undefined ? (error as Error) : attempt(source, from, from + Number(next));
  }
}

function explain(error: unknown, source: string, from: number): InputError {
  const message = error instanceof Error ? error.message : '';
  const offset = offsetOf(message, source, from);
  const end = source.trimEnd().length;
  if (/^(?:Unexpected end|Unterminated string)/.test(message) || offset >= end) {
    return new InputError(`the JSON is cut off at ${placeOf(source, end)}. Save or export it again`);
  }
  return new InputError(`invalid JSON at ${placeOf(source, offset)}${causeAt(source, offset, message)}`);
}

function causeAt(source: string, offset: number, message: string): string {
  const ahead = source.slice(offset, offset + 9);
  if (/^(?:NaN|-?Infinity)/.test(ahead)) return ': JSON has no NaN or Infinity. Put the word in quotes';
  if (/^(?:\/[/*]|#)/.test(ahead)) return ': JSON has no comments';
  if (/^[\]}]/.test(ahead) && source.slice(0, offset).trimEnd().endsWith(','))
    return ': a comma comes before the closing bracket';
  const wrapped = message.startsWith('Bad control character') && /^[\r\n]/.test(ahead);
  return wrapped ? ': a line ends inside a string, so it was cut or wrapped' : '';
}

/** V8 gives a position, or else quotes the ten characters on either side. */
function offsetOf(message: string, source: string, from: number): number {
  const position = /at position (\d+)/.exec(message)?.[1];
  const [, token = '', cut, excerpt] =
    /^Unexpected token '(.+?)', (\.\.\.)?"(.*)"(?:\.\.\.)? is not/s.exec(message) ?? [];
  if (excerpt === undefined) return from + Number(position ?? 0);
  return Math.max(from, source.indexOf(excerpt, from) + (cut ? 10 : excerpt.indexOf(token)));
}

export function placeOf(source: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = source.indexOf('\n'); end !== -1 && end < offset; end = source.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}
