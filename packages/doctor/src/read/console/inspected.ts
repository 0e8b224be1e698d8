// Reads what Node's `util.inspect` prints. It is neither JSON5 nor JavaScript: it has class names, `[Object]`,
// `... 5 more items` and texts joined by `+`.
import { type Fields, checkNesting } from '../fields.js';

const TEXT = /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"|`[^`\\]*(?:\\.[^`\\]*)*`/;
const MARK = /\.\.\. \d+ more \w+|\[[A-Z][^\]\n]{0,80}\]|<[^>\n]{1,200}>/;
const TOKEN = new RegExp(`${TEXT.source}|${MARK.source}|[{}[\\],:]|[^\\s{}[\\],:'"\`]+`, 'g');
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v' };

/** Throws at what it cannot follow. A value that is not plain data becomes null. */
export function parseInspected(source: string): unknown {
  const tokens = source.match(TOKEN) ?? [];
  let at = 0;

  /** A value is all up to the next comma or closing bracket, as in `Map(1) { … }` and `'a' + 'b'`. */
  function value(depth: number): unknown {
    checkNesting(depth);
    let result: unknown = null;
    for (let token; (token = tokens[at]) !== undefined && !/^[,}\]]$/.test(token);) {
      at++;
      if (token === '{') result = Object.fromEntries(items('}', () => entry(depth))) as Fields;
      else if (token === '[') result = items(']', () => value(depth + 1));
      else if (isText(token)) result = (typeof result === 'string' ? result : '') + unquoted(token);
      else if (token === 'true' || token === 'false') result = token === 'true';
      else if (/^-?\d/.test(token) && Number.isFinite(Number(token))) result = Number(token);
    }
    return result;
  }

  function entry(depth: number): [string, unknown] {
    const key = tokens[at + 1] === ':' ? (tokens[(at += 2) - 2] ?? '') : '';
    return [isText(key) ? unquoted(key) : key, value(depth + 1)];
  }

  function items<T>(closer: string, item: () => T): T[] {
    const list: T[] = [];
    while (tokens[at] !== closer) {
      list.push(item());
      if (tokens[at] === ',') at++;
      else if (tokens[at] !== closer) throw new SyntaxError(`Expected ${closer}`);
    }
    at++;
    return list;
  }

  return value(0);
}

function isText(token: string): boolean {
  return /^['"`]/.test(token);
}

function unquoted(token: string): string {
  return token.slice(1, -1).replace(/\\(x[\da-f]{2}|u[\da-f]{4}|.)/gi, (_, code: string) => {
    return code.length > 1
      ? String.fromCharCode(Number.parseInt(code.slice(1), 16))
      : (ESCAPES[code] ?? code);
  });
}
