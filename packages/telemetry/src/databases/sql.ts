import { memoize } from '../memoize.js';
import { maskSql } from '../redaction/sql-values.js';

export interface Statement {
  /** With `?` for every literal, and without comments. */
  text: string;
  operation: string | undefined;
  table: string | undefined;
}

const LONGEST = 16_384;
const NAME = String.raw`(?:"[^"]{1,63}"|\x60[^\x60]{1,64}\x60|\[[^\]]{1,128}\]|[a-z_][\w$]{0,62})`;
/** Not the FROM of `EXTRACT(year FROM placed)` or `IS DISTINCT FROM`, and not a function. */
const TABLE = new RegExp(
  String.raw`\b(?:(?<!\(\w{1,16} |DISTINCT )FROM|INTO|UPDATE)\s+(?:ONLY\s+)?(?:${NAME}\.){0,2}(${NAME})(?![\w$.])`,
  'i',
);

const describerFor = memoize((system) => memoize((sql) => describe(sql, system), 500, LONGEST), 20, 64);

/** Describes a statement without its values. `system` is a `db.system.name`. It reads 16,384 characters. */
export function describeSql(sql: string, system = 'postgresql'): Statement {
  return describerFor(system)(sql);
}

function describe(sql: string, system: string): Statement {
  const text = maskSql(sql.slice(0, LONGEST), system);
  return {
    text,
    operation: /^[\s(]*([a-z]{2,16})\b/i.exec(text)?.[1]?.toUpperCase(),
    table: TABLE.exec(text)?.[1]?.replace(/^["`[]|["`\]]$/g, ''),
  };
}
