import { REDACTED } from './patterns.js';

const KEY = /(?<![\w.%[\]-])([\w.%[\]-]+)(?:\\?["'])?[ \t]{0,4}(=>|[=:])[ \t]{0,4}/g;
/** A parameter of a URL that is itself a parameter, as in `?next=%2Freset%3Ftoken%3D…`. */
const ENCODED = /(?<=%3F|%26)([\w.-]{1,64})%3D(?:(?!%26)[^\s&"])*/gi;
const QUOTED = /\\"(?:(?!\\").)*|"(?:[^"\\]|\\.)*|'(?:[^'\\]|\\.)*/y;
const LIST = /\[[^\]]*\]?|\{[^}]*\}?/y;
const HEADER_VALUE = /[^\r\n"]+/y;
const WORD = /[^\s&"]+/y;
/** What a query's shape has in place of a value. */
const PLACEHOLDER = /^(?:"?\?|\$\d{1,3})[,;)]*$/;
const HEADER = /(?:authorization|cookie)$/i;
/** Too common to hide everywhere, but in a query string they carry API keys and OAuth codes. */
const QUERY_SECRETS = new Set(['key', 'code', 'sig', 'auth', 'pass', 'session']);

/** Hides the value after a secret key in running text: `?token=…`, `password: …`, `"apiKey":"…"`. */
export function hideAssignments(text: string, isSecretKey: (key: string) => boolean): string {
  let result = '';
  let copied = 0;
  for (let match = KEY.exec(text); match; match = KEY.exec(text)) {
    const [, key = '', sign] = match;
    const before = text[match.index - 1] ?? '?';
    const inQuery = sign === '=' && '?&'.includes(before);
    // "/src/token.ts:12" in a stack trace is a place, not an assignment.
    if (sign === ':' && '/\\'.includes(before)) continue;
    if (!isSecretKey(key) && !(inQuery && QUERY_SECRETS.has(key.toLowerCase()))) continue;

    const start = KEY.lastIndex;
    const quoted = matchAt(QUOTED, text, start);
    const isHeader = sign === ':' && HEADER.test(key);
    const value =
      quoted ?? matchAt(LIST, text, start) ?? matchAt(isHeader ? HEADER_VALUE : WORD, text, start);
    if (value === undefined || PLACEHOLDER.test(value)) continue;
    const quote = quoted?.slice(0, quoted.startsWith('\\') ? 2 : 1) ?? '';
    result += text.slice(copied, start) + quote + REDACTED;
    copied = KEY.lastIndex = start + value.length;
  }
  result += text.slice(copied);
  return result.replace(ENCODED, (whole, key: string) => (isSecretKey(key) ? `${key}%3D${REDACTED}` : whole));
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}
