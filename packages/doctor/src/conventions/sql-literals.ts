/** How one database writes comments and values. Whatever is left unclosed runs to the end of the text. */
interface Dialect {
  /** Its groups are a line comment, the start of a block comment and a quoted name. Any other match is a value. */
  token: RegExp;
  nestedComments: boolean;
  /** SQLite takes `"this"` for a string when no column has that name, and an unknown database may be MySQL. */
  guessesQuotes: boolean;
}

const STRING = /'(?:[^']|'')*'?/;
const ESCAPED_STRING = /'(?:[^'\\]|\\[^]?|'')*'?/;
const DOUBLE_QUOTED = /"(?:[^"]|"")*"?/;
const ESCAPED_DOUBLE_QUOTED = /"(?:[^"\\]|\\[^]?|"")*"?/;
const BACKTICKS = /`[^`]*`?/;
const BRACKETS = /\[(?:[^\]]|\]\])*\]?/;
/** PostgreSQL's `E'…'`, which goes on in a string on the next line. */
const E_STRING = /(?<=\be)'(?:[^'\\]|\\[^]?|''|'[ \t]*[\r\n]\s*')*'?/;
const DOLLAR_QUOTED =
  /(?<![\w$])(?<tag>\$(?:[a-z_\u0080-\uffff][\w\u0080-\uffff]{0,62})?\$)[^]*?(?:\k<tag>|$)/;
/** Oracle's `q'[…]'`. */
const Q_STRING =
  /\bn?q'(?:\[[^]*?(?:\]'|$)|\{[^]*?(?:\}'|$)|\([^]*?(?:\)'|$)|<[^]*?(?:>'|$)|(?<mark>\S)[^]*?(?:\k<mark>'|$))/;
const TRIPLE_QUOTED = /(?<triple>'{3}|"{3})[^]*?(?:\k<triple>|$)/;
/** Cassandra's UUIDs and durations have no quotes. */
const BARE_VALUE = /\b(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?:\d{1,19}(?:mo|[mun]s|[ywdhms]))+)\b/;
const DASHES = /--[^\r\n]*/;

function dialect(
  comment: RegExp,
  names: RegExp[],
  values: RegExp[],
  { nestedComments = false, guessesQuotes = false } = {},
): Dialect {
  const anyOf = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|');
  // MySQL runs what `/*! … */` holds.
  const source = `(${comment.source})|(/\\*(?!M?!))|(${anyOf(names)})|${anyOf(values)}`;
  return { token: new RegExp(source, 'gi'), nestedComments, guessesQuotes };
}

/** By `db.system.name`, the older `db.system`, or the name of a driver. */
const DIALECTS: [RegExp, Dialect][] = [
  [
    /postgres|^pg|cockroach|redshift|duckdb/i,
    dialect(DASHES, [DOUBLE_QUOTED], [E_STRING, STRING, DOLLAR_QUOTED], { nestedComments: true }),
  ],
  [
    /mysql|maria|tidb/i,
    dialect(/(?:#|--(?=\s))[^\n]*/, [BACKTICKS], [ESCAPED_STRING, ESCAPED_DOUBLE_QUOTED]),
  ],
  [
    /mssql|sql_?server|tedious/i,
    dialect(DASHES, [DOUBLE_QUOTED, BRACKETS], [STRING], { nestedComments: true }),
  ],
  [/oracle/i, dialect(DASHES, [DOUBLE_QUOTED], [Q_STRING, STRING])],
  [
    /sqlite|libsql/i,
    dialect(DASHES, [DOUBLE_QUOTED, BACKTICKS, BRACKETS], [STRING], { guessesQuotes: true }),
  ],
  [/cassandra|scylla/i, dialect(/(?:--|\/\/)[^\r\n]*/, [DOUBLE_QUOTED], [STRING, DOLLAR_QUOTED, BARE_VALUE])],
  [/clickhouse|snowflake/i, dialect(DASHES, [DOUBLE_QUOTED, BACKTICKS], [ESCAPED_STRING, DOLLAR_QUOTED])],
  [
    /spanner|bigquery/i,
    dialect(/(?:#|--)[^\n]*/, [BACKTICKS], [TRIPLE_QUOTED, ESCAPED_STRING, ESCAPED_DOUBLE_QUOTED]),
  ],
];
const UNKNOWN = dialect(DASHES, [DOUBLE_QUOTED, BACKTICKS], [Q_STRING, ESCAPED_STRING, DOLLAR_QUOTED], {
  nestedComments: true,
  guessesQuotes: true,
});

/** After a comparison, or in a list of values that is still open. */
const VALUE_GOES_HERE = /(?:[=<>]|\blike|\b(?:values|in) ?\((?:(?!select)[^()]|\), ?\()*)\s*$/i;
/** Oracle writes a password as a name. */
const BARE_PASSWORD = /\b(identified\s+by\s+)(?:"[^"]*"|[^\s;]+)(?:(\s+replace\s+)(?:"[^"]*"|[^\s;]+))?/gi;

/** Whether `system` is a database that is known to speak SQL. */
export function speaksSql(system: string): boolean {
  return DIALECTS.some(([names]) => names.test(system));
}

/** The statement with `''` for each string and a space for each comment, read as `system` reads it. */
export function emptyStrings(statement: string, system: string): string {
  const { token, nestedComments, guessesQuotes } =
    DIALECTS.find(([names]) => names.test(system))?.[1] ?? UNKNOWN;
  // Only a token that is never closed takes in this last character.
  const sql = `${statement}\n`;
  let bare = '';
  let copied = 0;
  let beforeBackslash: string | undefined;

  token.lastIndex = 0;
  for (let match = token.exec(sql); match; match = token.exec(sql)) {
    const [text, lineComment, blockComment, name] = match;
    bare += sql.slice(copied, match.index);
    copied = token.lastIndex = blockComment
      ? endOfComment(sql, token.lastIndex, nestedComments)
      : token.lastIndex;
    if (lineComment || blockComment) {
      bare += ' ';
      continue;
    }
    if (text.includes('\\')) beforeBackslash ??= bare;
    // A server setting decides what a backslash does. If we guessed wrong, all that follows one is suspect.
    if (copied === sql.length) bare = `${beforeBackslash ?? bare}''`;
    else if (!name) bare += "''";
    else {
      const mayBeString = guessesQuotes && name.startsWith('"') && sql[copied] !== '.' && !bare.endsWith('.');
      bare += mayBeString && VALUE_GOES_HERE.test(bare.slice(-512)) ? "''" : name;
    }
  }
  return (bare + sql.slice(copied)).replace(
    BARE_PASSWORD,
    (_all, by: string, replace?: string) => `${by}''${replace ? `${replace}''` : ''}`,
  );
}

function endOfComment(sql: string, from: number, nested: boolean): number {
  const marks = nested ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = from;
  for (let depth = 1, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return sql.length;
}
