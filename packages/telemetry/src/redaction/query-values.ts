import { memoize } from '../memoize.js';
import { maskSql } from './sql-values.js';

type Fields = Record<string, unknown>;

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

const SQL =
  /^[\s(]{0,64}(?:select|insert|update|delete|replace|merge|with|call|exec|create|alter|set|grant)\b/i;
/** Where the errors of mysql2, Sequelize, TypeORM, Drizzle and postgres.js keep what was sent. */
const STATEMENT_FIELDS = ['sql', 'query', 'db.statement', 'db.query.text'];
const VALUE_FIELDS = ['parameters', 'params', 'bindings', 'values', 'args'];

const maskerFor = memoize((system) => memoize((query) => mask(query, system), 500, LONGEST), 20, 64);

/** A query without its values, by the language of `system`. It reads the first 16,384 characters. */
export function maskQuery(query: string, system: string): string {
  return maskerFor(system)(query);
}

/** A logged object that holds a statement or a Redis command, without the values. Others are returned. */
export function withoutQueryValues(fields: Fields, isAllowed: (field: string) => boolean): Fields {
  let masked = fields;
  const replace = (field: string, value: unknown): void => {
    if (!isAllowed(field)) masked = { ...masked, [field]: value };
  };
  const hideAll = (values: unknown): unknown => (Array.isArray(values) ? values.map(() => '?') : '?');

  for (const field of STATEMENT_FIELDS) {
    const statement = fields[field];
    if (typeof statement !== 'string') continue;
    // A bare `query` may be what someone typed into a search box.
    if (field === 'query' && !('stack' in fields || VALUE_FIELDS.some((bound) => bound in fields))) continue;
    if (!field.startsWith('db.') && !SQL.test(statement)) continue;
    replace(field, maskQuery(statement, 'sqlState' in fields ? 'mysql' : systemOf(fields)));
    for (const bound of VALUE_FIELDS) if (fields[bound] != null) replace(bound, hideAll(fields[bound]));
  }
  // ioredis attaches the command that failed, which for AUTH holds the password.
  const command = fields.command as Fields | undefined;
  if (typeof command?.name === 'string' && Array.isArray(command.args) && 'stack' in fields)
    replace('command', { ...command, args: hideAll(command.args) });
  return masked;
}

export function systemOf(attributes: Fields): string {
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
