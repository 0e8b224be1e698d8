import { maskSql } from './sql-values.js';

// A database quotes the value that it refuses. That message travels up through other spans, into logs and to
// Sentry, so it is recognised in any text. A value may hold quotes and line breaks of its own, so it is
// taken to run to the last closing mark before the stack trace.

/** What comes before a value, and what comes after it. */
const ECHOES: [RegExp, RegExp][] = [
  // PostgreSQL
  [/invalid input (?:syntax|value) for [^:\n]{1,80}: "/, /"/g],
  [/(?:out of range|malformed \w{1,12} literal|invalid \w{1,12} value): "/, /"/g],
  [/\bvalue "(?=[^"\n]{1,200}" is out of range)/, /" is out of range/g],
  [/\binvalid value "(?=[^\n]{1,200}" for ")|got invalid value "/, /"(?: for "|; | at ")/g],
  [/(?:string|identifier|comment|literal) at or near "|at or near "(?=[eEnNxXbB]?'|\d|\$\w{0,63}\$)/, /"/g],
  [/\bKey \([^=\n]{1,200}\)=\(/, /\)/g],
  [/Failing row contains \(/, /\)/g],
  [/\bToken "(?=[^\n]{1,200}" is invalid)/, /" is invalid/g],
  [/JSON data, line \d{1,9}: /, /$/g],
  [/portal (?:"\w{1,63}" )?(?:with parameters: |parameter )\$\d{1,5} = '/, /'/g],
  // MySQL and MariaDB
  [/Duplicate entry '/, /' for key/g],
  [/[Ii]ncorrect [\w ]{1,24} value: '/, /' for (?:column|function)|'$/gm],
  [/syntax to use near '/, /' at line/g],
  // SQL Server
  [/duplicate key value is \(/, /\)/g],
  [/(?:converting|conversion of) the \w{1,16} value '/, /' (?:to data type|overflowed)/g],
  [/(?:Truncated value:|after the character string|Incorrect syntax near) '/, /'/g],
  // Oracle, SQLite, Cassandra
  [/row with column values \(/, /\)/g],
  [/unrecognized token: "|\bnear "(?=['\d])/, /"/g],
  [/Invalid [A-Z]{3,8} constant \(/, /\) for /g],
  // MongoDB, mongoose, Redis, GraphQL
  [/dup key: \{ (?:[\w.]{1,128}: )?/, / \}/g],
  [/Cast to [\w[\]]{1,24} failed for value "/, /" (?:\(type|at path)/g],
  [/with args beginning with: /, /$/g],
  [/got invalid value (?!")/, /; | at "/g],
  [/cannot represent (?:a )?non[\w -]{1,32} value: /, /$/gm],
];
const HINT =
  /invalid |range|malformed |near |Key \(|ailing row|Token "|JSON data|portal |uplicate |ncorrect |value[ :s]|character string|token: "|constant \(|dup key|beginning with|Failed query| - /;
const STACK = /\n\s{1,8}at |\n\s{0,8}[Cc]aused by: /g;
/** Knex puts the statement, with its values, before the database's message. Drizzle puts it after its own. */
const STATEMENT =
  /(?<=^|: )(?:(?:select|call) (?:[*`"'[]|[\w.]{1,64}[(,]|distinct |[\w.]{1,64} from )|with \S{1,64} as \(|(?:insert|replace) (?:ignore )?into |update \S{1,130} set |delete from )|(?<=Failed query: )\S/gi;

let echoStart: RegExp | undefined;

/** Puts `?` for the values that the messages of well-known databases repeat. */
export function hideEchoedValues(text: string): string {
  if (!HINT.test(text)) return text;
  echoStart ??= new RegExp(ECHOES.map(([before]) => `(${before.source})`).join('|'), 'g');
  const withoutEchoes = rewriteMessages(text, echoStart, (match, rest) => {
    const after = ECHOES[match.slice(1).findIndex(Boolean)]?.[1];
    const closing = after && [...rest.matchAll(after)].at(-1);
    return `${match[0]}?${rest.slice(closing?.index ?? rest.length)}`;
  });
  return rewriteMessages(withoutEchoes, STATEMENT, ({ 0: start, index, input }, rest) => {
    const message = start + rest;
    const isDrizzle = input.endsWith('Failed query: ', index);
    const end = isDrizzle ? message.indexOf('\nparams: ') : message.lastIndexOf(' - ');
    if (end < 0) return message;
    return maskSql(message.slice(0, end)) + (isDrizzle ? '\nparams: ?' : message.slice(end));
  });
}

/** Rewrites from each match of `start` to the end of its message. No character is visited twice. */
function rewriteMessages(
  text: string,
  start: RegExp,
  rewrite: (match: RegExpExecArray, rest: string) => string,
): string {
  let result = '';
  let copied = 0;
  start.lastIndex = 0;
  for (let match = start.exec(text); match; match = start.exec(text)) {
    STACK.lastIndex = start.lastIndex;
    const end = STACK.exec(text)?.index ?? text.length;
    result += text.slice(copied, match.index) + rewrite(match, text.slice(start.lastIndex, end));
    copied = start.lastIndex = end;
  }
  return result + text.slice(copied);
}
