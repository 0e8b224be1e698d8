/** How one database reads the text of a statement. Every pattern that is left unclosed runs to the end. */
interface Dialect {
  /** In `'it\'s'`, the backslash escapes the quote. */
  backslashes?: boolean;
  nestedComments?: boolean;
  /** `either` is SQLite's way: a name if such a column exists, and else a string. */
  doubleQuotes: 'name' | 'string' | 'either';
  lineComment: RegExp;
  /** Literals besides `'text'` and numbers. */
  literals?: RegExp[];
  /** Names and placeholders besides bare words. */
  kept?: RegExp[];
}

interface Hidden {
  start: number;
  end: number;
  isComment: boolean;
}

const DASHES = /--[^\n]*/;
const BACKTICKS = /`[^`]*`?/;
const BRACKETS = /\[(?:[^\]]|\]\])*\]?/;
const DOLLAR_QUOTED = /(?<tag>\$(?:[a-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$)[^]*?(?:\k<tag>|$)/;
/** It goes on, with its escapes, in a string on the next line. */
const ESCAPE_STRING = /e'(?:[^'\\]|\\[^]?|''|'[ \t]*(?:--[^\r\n]*)?[\r\n]\s*')*'?/;
const ORACLE_QUOTED =
  /n?q'(?:\[[^]*?(?:\]'|$)|\{[^]*?(?:\}'|$)|\([^]*?(?:\)'|$)|<[^]*?(?:>'|$)|(?<mark>\S)[^]*?(?:\k<mark>'|$))/;
const WORD = /[a-z_\u0080-\uffff][\w$\u0080-\uffff]*/;
const NUMBER = /\.?\d(?:e[+-]\d|[\w.])*/;

const POSTGRESQL: Dialect = {
  nestedComments: true,
  doubleQuotes: 'name',
  lineComment: /--[^\r\n]*/,
  literals: [ESCAPE_STRING, DOLLAR_QUOTED],
  kept: [/\$\d+/],
};
const MYSQL: Dialect = {
  backslashes: true,
  doubleQuotes: 'string',
  // Without a space after it, `--` is two minus signs.
  lineComment: /(?:#|--(?=[\0- ]))[^\n]*/,
  // What `/*! … */` holds is run, so it is read as code. A name may start with digits, as `2fa_codes` does.
  kept: [BACKTICKS, /\/\*M?!\d*/, /(?!0[xb]|\d+e[\d+-])\d+[a-z_$][\w$]*/],
};
const SQL_SERVER: Dialect = {
  nestedComments: true,
  doubleQuotes: 'name',
  lineComment: DASHES,
  kept: [BRACKETS],
};
const ORACLE: Dialect = {
  doubleQuotes: 'name',
  lineComment: DASHES,
  literals: [ORACLE_QUOTED],
  kept: [/:\d+/],
};
const SQLITE: Dialect = {
  doubleQuotes: 'either',
  lineComment: DASHES,
  kept: [BACKTICKS, /\[[^\]]*\]?/, /[?:@$]\d+/],
};
const CQL: Dialect = {
  doubleQuotes: 'name',
  lineComment: /(?:--|\/\/)[^\r\n]*/,
  literals: [/\$\$[^]*?(?:\$\$|$)/, /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/],
};
const CLICKHOUSE: Dialect = {
  ...POSTGRESQL,
  backslashes: true,
  lineComment: /(?:--|#[ !])[^\n]*/,
  kept: [BACKTICKS],
};
const SNOWFLAKE: Dialect = { ...CQL, backslashes: true, kept: [/[:$]\d+/] };
const GOOGLE_SQL: Dialect = {
  ...MYSQL,
  lineComment: /(?:#|--)[^\n]*/,
  literals: [/[rb]{0,2}(?<triple>'''|""")(?:\\[^]|[^\\])*?(?:\k<triple>|\\?$)/],
  kept: [BACKTICKS],
};
const STANDARD: Dialect = {
  ...POSTGRESQL,
  doubleQuotes: 'either',
  literals: [ESCAPE_STRING, DOLLAR_QUOTED, ORACLE_QUOTED],
  kept: [BACKTICKS, /[?:$]\d+/],
};
/** An unknown database is read both ways, and what either way takes for a value is hidden. */
const UNKNOWN: Dialect[] = [
  STANDARD,
  { ...STANDARD, backslashes: true, nestedComments: false, lineComment: /(?:--|#(?![>-]))[^\n]*/ },
];

/** By `db.system.name`, by the older `db.system`, and by the driver names that knex reports. */
const DIALECTS: [RegExp, Dialect][] = [
  [/postgres|^pg|cockroach|redshift|duckdb|yugabyte/i, POSTGRESQL],
  [/mysql|maria|tidb|planetscale/i, MYSQL],
  [/mssql|sql_?server|tedious/i, SQL_SERVER],
  [/oracle/i, ORACLE],
  [/sqlite|libsql|^d1$/i, SQLITE],
  [/cassandra|scylla/i, CQL],
  [/clickhouse/i, CLICKHOUSE],
  [/snowflake/i, SNOWFLAKE],
  [/spanner|bigquery/i, GOOGLE_SQL],
];

/** Oracle writes a password as a name. */
const PASSWORD_AS_NAME =
  /\b(IDENTIFIED\s+BY\s+)(?!(?:VALUES|PASSWORD|RANDOM)\s)(?:"[^"]*"|[^\s;]+)(?:(\s+REPLACE\s+)(?:"[^"]*"|[^\s;]+))?/gi;
const BEFORE_A_VALUE = /(?:[=<>|]|\b(?:LIKE|GLOB|MATCH|BETWEEN|THEN|ELSE|IS))\s*$/i;
const LIST_OF_VALUES = /^(?:VALUES|IN)$/i;
const AFTER_THE_LIST = /^(?:SELECT|FROM|WHERE|ON|RETURNING|AND|OR|ORDER|GROUP|AS|INSERT|UPDATE)$/i;

const tokenPatterns = new Map<Dialect, Map<boolean, RegExp>>();

/** The statement with `?` for each literal and without its comments, read as `system` reads it. */
export function maskSql(sql: string, system = ''): string {
  const known = DIALECTS.find(([names]) => names.test(system))?.[1];
  const hidden = (known ? [known] : UNKNOWN).flatMap((dialect) => {
    const usual = findHidden(sql, dialect, dialect.backslashes ?? false);
    if (!sql.includes('\\') || (usual.at(-1)?.end ?? 0) <= sql.length) return usual;
    // A string that never closes suggests NO_BACKSLASH_ESCAPES, or standard_conforming_strings = off.
    return [...usual, ...findHidden(sql, dialect, !dialect.backslashes)];
  });

  let masked = '';
  let copied = 0;
  for (const { start, end, isComment } of hidden.sort((a, b) => a.start - b.start)) {
    if (start >= copied) masked += sql.slice(copied, start) + (isComment ? ' ' : '?');
    copied = Math.max(copied, end);
  }
  return (masked + sql.slice(copied))
    .replace(
      PASSWORD_AS_NAME,
      (_all, by: string, replace?: string) => `${by}?${replace ? `${replace}?` : ''}`,
    )
    .trim();
}

function findHidden(statement: string, dialect: Dialect, backslashes: boolean): Hidden[] {
  // Only a token that is never closed takes in this last character.
  const sql = `${statement}\n`;
  const pattern = tokenPattern(dialect, backslashes);
  const hidden: Hidden[] = [];
  let inList = false;

  pattern.lastIndex = 0;
  for (let match = pattern.exec(sql); match; match = pattern.exec(sql)) {
    const { line, block, kept, quoted } = match.groups ?? {};
    if (block) pattern.lastIndex = endOfComment(sql, pattern.lastIndex, dialect);
    const [start, end] = [match.index, pattern.lastIndex];
    if (kept && dialect.doubleQuotes === 'either')
      inList = LIST_OF_VALUES.test(kept) || (inList && !AFTER_THE_LIST.test(kept));
    const isName =
      kept ?? (quoted && (dialect.doubleQuotes === 'name' || !standsForValue(sql, start, end, inList)));
    if (!isName || end === sql.length) hidden.push({ start, end, isComment: Boolean(line ?? block) });
  }
  return hidden;
}

/** Whether `"this"` is where a value goes. Only the schema could tell for sure. */
function standsForValue(sql: string, start: number, end: number, inList: boolean): boolean {
  if (sql[end] === '.' || sql[start - 1] === '.') return false;
  return inList || BEFORE_A_VALUE.test(sql.slice(Math.max(0, start - 32), start));
}

function endOfComment(sql: string, from: number, { nestedComments }: Dialect): number {
  const marks = nestedComments ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = from;
  for (let depth = 1, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return sql.length;
}

/** Built at first use, so that an app pays only for its own database. */
function tokenPattern(dialect: Dialect, backslashes: boolean): RegExp {
  const built = tokenPatterns.get(dialect) ?? new Map<boolean, RegExp>();
  const known = built.get(backslashes);
  if (known) return known;

  const { lineComment, doubleQuotes, literals = [], kept = [] } = dialect;
  const anyOf = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|');
  const between = (quote: string, escapes: boolean): string =>
    escapes
      ? String.raw`${quote}(?:[^${quote}\\]|\\[^]?|${quote}${quote})*${quote}?`
      : `${quote}(?:[^${quote}]|${quote}${quote})*${quote}?`;
  const doubleQuoted = between('"', backslashes && doubleQuotes !== 'name');
  const parts = [
    `(?<line>${lineComment.source})`,
    ...literals.map(({ source }) => source),
    `(?:[nxb]|u&)?${between("'", backslashes)}`,
    doubleQuotes === 'string' ? doubleQuoted : `(?<quoted>${doubleQuoted})`,
    `(?<kept>${anyOf([...kept, WORD])})`,
    String.raw`(?<block>/\*)`,
    NUMBER.source,
  ];
  const pattern = new RegExp(parts.join('|'), 'gi');
  tokenPatterns.set(dialect, built.set(backslashes, pattern));
  return pattern;
}
