import { InputError } from '../input-error.js';

/** Parses one JSON value. A fault is reported by line and column, without quoting the input. */
export function parseJson(source: string, from = 0, to = source.length): unknown {
  try {
    return JSON.parse(source.slice(from, to));
  } catch (error) {
    const message = error instanceof Error ? error.message : '';
    const position = /at position (\d+)/.exec(message)?.[1];
    const offset = position === undefined ? undefined : from + Number(position);
    if (/^(Unexpected end|Unterminated string)/.test(message) || (offset !== undefined && offset >= to)) {
      throw new InputError(`the JSON is cut off at ${placeOf(source, to)}. Save or export it again`);
    }
    throw new InputError(
      offset === undefined
        ? `invalid JSON in the value that starts at ${placeOf(source, from)}`
        : `invalid JSON at ${placeOf(source, offset)}`,
    );
  }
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
