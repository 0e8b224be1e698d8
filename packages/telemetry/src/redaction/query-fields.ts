import { maskQuery, systemOf } from './query-values.js';

type Fields = Record<string, unknown>;

const SQL =
  /^[\s(]{0,64}(?:select|insert|update|delete|replace|merge|with|call|exec|create|alter|set|grant)\b/i;
/** Where the errors of mysql2, Sequelize, TypeORM, Drizzle and postgres.js keep what was sent. */
const STATEMENT_FIELDS = ['sql', 'query', 'statement', 'db.statement', 'db.query.text'];
const VALUE_FIELDS = ['parameters', 'params', 'bindings', 'values', 'args'];
/** The fields that repeat a refused value, by a field that marks the error: Sequelize's, MongoDB's, mongoose's. */
const REFUSED_VALUES = Object.entries({
  validatorKey: ['value', 'instance'],
  sql: ['fields'],
  keyPattern: ['keyValue'],
  valueType: ['stringValue', 'value'],
});

/** A logged object that holds a statement or a database's error, without the values. Others are returned. */
export function withoutQueryValues(fields: Fields, isAllowed: (field: string) => boolean): Fields {
  let masked = fields;
  const replace = (field: string, value: unknown): void => {
    if (fields[field] != null && !isAllowed(field)) masked = { ...masked, [field]: value };
  };

  for (const field of STATEMENT_FIELDS) {
    const statement = fields[field];
    if (typeof statement !== 'string') continue;
    // A bare `query` may be what someone typed into a search box.
    if (field === 'query' && !('stack' in fields || VALUE_FIELDS.some((bound) => bound in fields))) continue;
    if (!field.startsWith('db.') && !SQL.test(statement)) continue;
    replace(field, maskQuery(statement, 'sqlState' in fields ? 'mysql' : systemOf(fields)));
    for (const bound of VALUE_FIELDS) replace(bound, shapeOf(fields[bound]));
  }
  if (!('message' in fields || 'errmsg' in fields)) return masked;

  for (const [mark, refused] of REFUSED_VALUES) {
    if (mark in fields) for (const field of refused) replace(field, shapeOf(fields[field]));
  }
  // ioredis attaches the command that failed, which for AUTH holds the password.
  const command = fields.command as Fields | undefined;
  if (typeof command?.name === 'string' && Array.isArray(command.args))
    replace('command', { ...command, args: shapeOf(command.args) });
  return masked;
}

function shapeOf(values: unknown): unknown {
  if (Array.isArray(values)) return values.map(() => '?');
  if (typeof values !== 'object' || values === null) return '?';
  return Object.fromEntries(Object.keys(values).map((name) => [name, '?']));
}
