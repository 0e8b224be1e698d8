import { memoize } from '../memoize.js';
import { maskSql } from './sql-values.js';

const LONGEST = 16_384;
const KEY_VALUE_STORE = /redis|valkey|memcached|dragonfly/i;
const DOCUMENT_STORE = /mongo|elasticsearch|opensearch|couchdb/i;

/** A key is kept with its colon. Any other string, regular expression or number is a value. */
const DOCUMENT_TOKEN =
  /("(?:[^"\\]|\\[^]?)*"?|'(?:[^'\\]|\\[^]?)*'?)(\s*:)?|(?<=:\s?)\/(?:[^/\\]|\\[^]?)*\/?|(?<![\w$])-?\d[\w.+-]*/g;
const GRAPHQL_TOKEN = /#[^\r\n]*|"""(?:\\"""|[^])*?(?:"""|$)|"(?:[^"\\]|\\[^]?)*"?|(?<!\w)-?\d[\w.+-]*/g;

/** Commands whose first argument is a value, not a key or a subcommand. */
const NO_KEY = /^(?:auth|hello|echo|ping|migrate|eval(?:_ro)?)$/i;
const KEY_AND_FIELD = /^h(?:get|set|setnx|mget|mset|del|exists|incrby|incrbyfloat|strlen)$/i;
/** How upstream's Redis instrumentations end a command that they have shortened. */
const LEFT_OUT = / \[\d+ other arguments\]$/;
/** The id in such a key is the value of a session cookie. */
const SESSION_KEY = /((?:^|:)sess(?:ions?)?:).+/i;

const maskerFor = memoize((system) => memoize((query) => mask(query, system), 500, LONGEST), 20, 64);

/** A query without its values, by the language of `system`. It reads the first 16,384 characters. */
export function maskQuery(query: string, system: string): string {
  return maskerFor(system)(query);
}

export function systemOf(attributes: Record<string, unknown>): string {
  const system = attributes['db.system.name'] ?? attributes['db.system'];
  return typeof system === 'string' ? system : '';
}

function mask(whole: string, system: string): string {
  const query = whole.slice(0, LONGEST);
  if (system === 'graphql') return maskGraphql(query);
  if (KEY_VALUE_STORE.test(system)) return maskCommand(query);
  if (DOCUMENT_STORE.test(system) || /^\s*(?:\{\s*["}]|\[)/.test(query)) return maskDocument(query);
  return maskSql(query, system);
}

function maskDocument(query: string): string {
  return query.replace(DOCUMENT_TOKEN, (token, _text, colon?: string) => (colon ? token : '"?"'));
}

/** With `*`, as upstream's instrumentation writes it. That one keeps comments. */
function maskGraphql(source: string): string {
  return source.replace(GRAPHQL_TOKEN, (token) => (token[0] === '#' ? '' : token[0] === '"' ? '"*"' : '*'));
}

/** Keeps the command and its key. Arguments are joined by spaces, so the rest cannot be told apart. */
function maskCommand(query: string): string {
  const leftOut = LEFT_OUT.exec(query)?.[0] ?? '';
  const [command = '', ...given] = query
    .slice(0, query.length - leftOut.length)
    .trim()
    .split(/\s+/, 4);
  const names = NO_KEY.test(command) ? 0 : KEY_AND_FIELD.test(command) ? 2 : 1;
  const kept = given.slice(0, names).map((name) => name.replace(SESSION_KEY, '$1?'));
  return [command, ...kept, ...(given.length > names ? ['?'] : [])].join(' ') + leftOut;
}
