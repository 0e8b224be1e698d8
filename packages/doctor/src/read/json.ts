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
  let byLine = true;
  for (let match = content.exec(source); match; match = content.exec(source)) {
    const from = match.index;
    const lineEnd = byLine ? source.indexOf('\n', from) : -1;
    let end = lineEnd === -1 ? source.length : lineEnd;
    let value: unknown;
    try {
      value = JSON.parse(source.slice(from, end));
    } catch (error) {
      const next = /after JSON at position (\d+)/.exec(String(error))?.[1];
      if (next === undefined && lineEnd === -1) throw explain(error, source, from);
      // The value runs over several lines, or shares its line with the next.
      byLine = false;
      content.lastIndex = from;
      if (next === undefined) continue;
      end = from + Number(next);
      value = JSON.parse(source.slice(from, end));
    }
    content.lastIndex = end;
    yield [value, from];
  }
}

function explain(error: unknown, source: string, from: number): InputError {
  const message = error instanceof Error ? error.message : '';
  const offset = offsetOf(message, source, from);
  const end = source.trimEnd().length;
  if (/^(?:Unexpected end|Unterminated string)/.test(message) || offset >= end) {
    return new InputError(`the JSON is cut off at ${placeOf(source, end)}. Save or export it again`);
  }
  const cause =
    /^Bad control character/.test(message) && /[\r\n]/.test(source.charAt(offset))
      ? ': a line ends inside a string, so it was cut or wrapped'
      : '';
  return new InputError(`invalid JSON at ${placeOf(source, offset)}${cause}`);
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
