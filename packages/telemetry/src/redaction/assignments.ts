import { REDACTED } from './patterns.js';
import { isHarmless, QUERY_SECRETS, type KeyKind } from './secret-keys.js';

type Judge = (key: string) => KeyKind;

const KEY = /(?<![\w.%[\]-])([\w.%[\]-]+)(?:\\{0,3}["'])?[ \t]{0,4}(=>|[=:])[ \t]{0,4}/g;
const QUOTED = /\\\\\\"(?:(?!\\\\\\").)*|\\"(?:(?!\\").)*|"(?:[^"\\]|\\.)*|'(?:[^'\\]|\\.)*|`[^`]*/y;
const OPENING_QUOTE = /^\\*["'`]/;
/** To the end of the line, escaped or not. Digest credentials and cookies have quotes of their own. */
const HEADER_VALUE = /(?:=\\?"[^"\r\n]{0,1024}"|(?!\\[rn"])[^\r\n"])+/y;
const WORD = /(?:(?:Basic|Bearer|Token|Bot|ApiKey|Negotiate|NTLM) (?=\S))?(?:(?!\\r\\n|\\u0026)[^\s&"])+/iy;
/** What a query's shape has in place of a value. */
const PLACEHOLDER = /^(?:["']?\?|"\*|\$\d{1,3})[,;)]*$/;
const NUMBER = /^["']?(-?\d{1,12}(?:\.\d+)?)(?:[mµn]?s)?(?:[\s&"',;)}\]]|\.?$)/;
/** In JSON and printed objects these end at a comma. Only the number can be a secret. */
const SCALAR = /(?:\d{1,32}|true|false|null|undefined)(?=, ?\\?["'\w]{1,64}\\?["']?:| ?\})/y;
/** In a connection string, a value may have spaces. */
const UNTIL_SEMICOLON = /[^;\r\n"]{1,256}(?=;[\w ]{1,32}=|;$)/y;
const HEADER = /(?:authorization|cookie)$/i;
const HEADER_BLOCK_LINE = /(?:\r\n|\\r\\n)$/;
/** As in a request that is printed whole. */
const PARSED_QUERY_KEYS = new Set(['query', 'params', 'searchParams']);
const PARSED_QUERY = /(?:\[Object: null prototype\] )?\{[^{}]*/y;
/** The letters of an escape, such as `\n`, that run into the key after it. */
const ESCAPE = /^(?:[nrt]|u0026)/;

/** Hides the value after a secret key in running text: `?token=…`, `password: …`, `"apiKey":"…"`. */
export function hideAssignments(text: string, judge: Judge): string {
  if (!text.includes('=') && !text.includes(':')) return text;
  let result = '';
  let copied = 0;
  let parsedQueryEnd = 0;
  KEY.lastIndex = 0;
  for (let match = KEY.exec(text); match; match = KEY.exec(text)) {
    const [, written = '', sign] = match;
    const start = KEY.lastIndex;
    const before = text[match.index - 1] ?? '?';
    // "/src/token.ts:12" in a stack trace is a place, not an assignment.
    if (sign === ':' && '/\\'.includes(before) && isPlace(text, written, start)) continue;
    const escape = before === '\\' ? (ESCAPE.exec(written)?.[0] ?? '') : '';
    const key = written.slice(escape.length);
    const inQuery =
      sign === '=' && (`?&"'`.includes(before) || escape.length > 1 || text.endsWith('&amp;', match.index));
    if (PARSED_QUERY_KEYS.has(key) && matchAt(PARSED_QUERY, text, start))
      parsedQueryEnd = PARSED_QUERY.lastIndex;
    const kind =
      (inQuery || start < parsedQueryEnd) && QUERY_SECRETS.has(key.toLowerCase()) ? 'secret' : judge(key);
    if (kind === 'plain' || (sign === ':' && isProse(text, key, match.index + written.length))) continue;

    const keyAt = match.index + escape.length;
    const isHeader =
      sign === ':' && (HEADER.test(key) || HEADER_BLOCK_LINE.test(text.slice(Math.max(0, keyAt - 4), keyAt)));
    const quoted = matchAt(QUOTED, text, start);
    // The counts in `"token_usage":{…}` are judged one by one.
    if (kind !== 'secret' && text[start] === '{') continue;
    if (kind !== 'secret' && isHarmless(kind, NUMBER.exec(text.slice(start, start + 40))?.[1])) continue;
    const scalar = sign === ':' && !isHeader ? matchAt(SCALAR, text, start) : undefined;
    if (scalar && !/\d/.test(scalar)) continue;
    const value =
      quoted ??
      scalar ??
      listAt(text, start) ??
      (before === ';' ? matchAt(UNTIL_SEMICOLON, text, start) : undefined) ??
      matchAt(isHeader ? HEADER_VALUE : WORD, text, start);
    // A lone `=` is the padding of Base64.
    if (value === undefined || value === '=' || PLACEHOLDER.test(value)) continue;
    result += text.slice(copied, start) + (OPENING_QUOTE.exec(quoted ?? '')?.[0] ?? '') + REDACTED;
    copied = KEY.lastIndex = start + value.length;
  }
  return result + text.slice(copied);
}

function isPlace(text: string, key: string, valueAt: number): boolean {
  return text[valueAt - 1] !== ' ' || key.includes('.');
}

/** "auth: user signed in" is a topic, and "auth:user:7" a cache key. `auth: 'user:password'` is neither. */
function isProse(text: string, key: string, keyEnd: number): boolean {
  return (
    /(?:auth|authentication|pass|tokens|secrets)$/i.test(key) &&
    /^: ?[a-z]/i.test(text.slice(keyEnd, keyEnd + 3))
  );
}

/** A whole `[…]` or `{…}`, with those inside it. One that is never closed runs to the end. */
function listAt(text: string, start: number): string | undefined {
  if (text[start] !== '[' && text[start] !== '{') return undefined;
  const marks = /(?<!\\)"(?:[^"\\]|\\.)*"?|[[\]{}]/g;
  marks.lastIndex = start;
  for (let depth = 0, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0] === '[' || mark[0] === '{') depth++;
    else if (mark[0][0] !== '"' && --depth === 0) return text.slice(start, marks.lastIndex);
  }
  return text.slice(start);
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}
