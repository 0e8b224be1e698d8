import { memoize } from '../memoize.js';

export interface Statement {
  /** With `?` for every literal, and without comments. */
  text: string;
  operation: string | undefined;
  table: string | undefined;
}

const LONGEST = 16_384;
/** An unclosed string or comment runs to the end, so a statement that was cut leaks nothing. */
const TOKEN = new RegExp(
  [
    /(?<comment>--[^\n]*|\/\*[^]*?(?:\*\/|$))/,
    /[eE]'(?:[^'\\]|\\[^]?|'')*'?/,
    /'(?:[^']|'')*'?/,
    /(?<tag>\$(?:[a-zA-Z_]\w{0,62})?\$)[^]*?(?:\k<tag>|$)/,
    /(?<kept>"[^"]*"?|[a-zA-Z_\u0080-\uffff][\w$\u0080-\uffff]*|\$\d+)/,
    /\d[\w.]*/,
  ]
    .map((part) => part.source)
    .join('|'),
  'g',
);
const NAME = String.raw`(?:"[^"]{1,63}"|[a-z_][\w$]{0,62})`;
/** Not the FROM of `EXTRACT(year FROM placed)` or `IS DISTINCT FROM`, and not a function. */
const TABLE = new RegExp(
  String.raw`\b(?:(?<!\(\w{1,16} |DISTINCT )FROM|INTO|UPDATE)\s+(?:ONLY\s+)?(?:${NAME}\.){0,2}(${NAME})(?![\w$.])`,
  'i',
);

/** Describes a PostgreSQL statement without its values. It reads the first 16,384 characters. */
export const describeSql = memoize(
  (sql): Statement => {
    const text = sql.slice(0, LONGEST).replace(TOKEN, withoutValue).trim();
    return {
      text,
      operation: /^[\s(]*([a-z]{2,16})\b/i.exec(text)?.[1]?.toUpperCase(),
      table: TABLE.exec(text)?.[1]?.replaceAll('"', ''),
    };
  },
  500,
  LONGEST,
);

function withoutValue(_token: string, comment?: string, _tag?: string, kept?: string): string {
  return kept ?? (comment ? ' ' : '?');
}
