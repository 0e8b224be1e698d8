import { type Batching, documentBatching, equalitiesIn, sqlBatching } from './batches.js';
import { maskIds } from './identifiers.js';
import { emptyStrings, speaksSql } from './sql-literals.js';

/** What the text of a database call says about it. */
export interface Statement {
  /** The text with every value taken out. */
  shape: string;
  effect: 'read' | 'write' | 'begin' | 'end' | 'session';
  /** The text holds all its values, and asking again would give the same answer. */
  selfContained: boolean;
  /** `surely`: it walks through a result. `if-in-turn`: it may also fetch the first rows of many parents. */
  paging?: 'surely' | 'if-in-turn';
  /** Whose rows a page holds, where the text says. The pages of one list have the same. */
  subject?: string;
  /** It handles many rows at once. */
  batch: Batching;
}

/** Text past this length does not count towards a statement's shape. */
const MAX_LENGTH = 8192;

const SQL =
  /^[\s(]*(select|insert|update|delete|with|merge|replace|call|exec|begin|start|commit|rollback|savepoint|release|show|fetch|declare|create|alter|drop|pragma)\b/i;
const PLACEHOLDER = /\?|\$\d+|%s|%\(\w+\)s|(?<![:\w]):\w+|(?<![@\w])@\w+/g;
const NUMBER = /(?<![\w"`])(?:0x[0-9a-f]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?)\b/gi;
const LIST = /\(\?(?:, ?\?)*\)(?:, ?\(\?(?:, ?\?)*\))*/g;
/** One row, or the start of a list, is no walk through it. */
const FIRST_ROWS =
  /\b(?:limit 1(?!\d|\s*,)|limit 0\s*,|offset 0\b|top ?\(?1\b|fetch (?:first|next) (?:1 )?rows? only)/i;
const EQUALS_VALUE = /(?<![<>!])= ?(?:'[^']*'|\d+)/g;
const VOLATILE = /^fetch\b|\b(?:nextval|random|rand|now|uuid|\w*_lock\w*)\s*\(|\bfor (?:update|share)\b/i;

/** `system` is the span's `db.system.name`, or '' when it gives none. */
export function readStatement(text: string, system: string): Statement {
  const clipped = text.slice(0, MAX_LENGTH);
  if (/^\s*[{[]/.test(clipped)) return readDocument(clipped);
  const bare = emptyStrings(clipped, system);
  if (SQL.test(bare)) return readSql(bare, clipped);
  return readCommand(speaksSql(system) ? bare.replaceAll("''", '?') : clipped);
}

function readSql(bare: string, text: string): Statement {
  const unbound = bare.replace(PLACEHOLDER, '?');
  const masked = unbound.replaceAll("''", '?').replace(NUMBER, '?').replace(/\s+/g, ' ').trim();
  const effect = sqlEffect(masked);
  const paging = FIRST_ROWS.test(bare) ? undefined : sqlPaging(masked);
  const written = paging === 'if-in-turn' && !unbound.includes('?');
  return {
    shape: masked.replace(LIST, '(?)'),
    effect,
    selfContained: effect === 'read' && !unbound.includes('?') && !VOLATILE.test(masked),
    paging,
    subject: written ? text.match(EQUALS_VALUE)?.join() : undefined,
    batch: sqlBatching(masked),
  };
}

function sqlEffect(sql: string): Statement['effect'] {
  if (/^(?:begin|start transaction)\b/i.test(sql)) return 'begin';
  if (/^(?:commit|rollback(?! to))\b/i.test(sql)) return 'end';
  if (/^(?:savepoint|release|rollback|show|pragma|select \?;?$)/i.test(sql)) return 'session';
  const reads = /^[ (]*(?:select|with|fetch)\b/i.test(sql) && !/\b(?:insert|update|delete)\b/i.test(sql);
  return reads ? 'read' : 'write';
}

// Prisma ends even a look-up by key in LIMIT and OFFSET, so those alone do not make a page.
function sqlPaging(sql: string): Statement['paging'] {
  if (/^fetch\b/i.test(sql)) return 'surely';
  if (!/\b(?:limit|fetch (?:first|next)|top)\b/i.test(sql)) return undefined;
  const skips = /\boffset\b|\blimit \?, ?\?/i.test(sql);
  if (equalitiesIn(sql).length === 0 && !/\bin ?\(/i.test(sql))
    return skips || /[<>]=? ?\(?\?/.test(sql) || !/^select/i.test(sql) ? 'surely' : undefined;
  const order = /\border by (?:[^ ,.]{1,66}\.){0,2}["`[]?(\w+)/i.exec(sql)?.[1];
  if (!order) return undefined;
  // Paging by key goes on from the last value of the column that it sorts by. Any other comparison is a filter.
  const continues = new RegExp(`\\b${order}["\`\\]]?(?:,[^()]{1,200}\\))? ?[<>]=? ?\\(?\\?`, 'i');
  return skips || continues.test(sql) ? 'if-in-turn' : undefined;
}

const JSON_TOKEN = /("(?:[^"\\]|\\.)*(?:"|\\?$))(\s*:)?|-?\d[\d.e+]*|\btrue\b|\bfalse\b/gs;
const NAMES_COLLECTION =
  /^\s*\{\s*"(?:find|aggregate|count|distinct|insert|update|delete|findAndModify)"\s*:\s*"[^"]*"/;

/** A MongoDB command or filter, or another query in JSON. */
function readDocument(text: string): Statement {
  const head = NAMES_COLLECTION.exec(text)?.[0] ?? '';
  const masked = text.slice(head.length).replace(JSON_TOKEN, (token, _text, colon) => (colon ? token : '?'));
  const advances = /"\$?skip"|"\$[gl]te?"/.test(masked) && /"\$?limit"(?!\s*:\s*1\b)/.test(text);
  const bare = masked.replace(/\s+/g, '');
  return {
    shape: head + bare.replace(/\[\?(?:,\?)*\]/g, '[?]'),
    effect: /^\s*\{\s*"(?:insert|update|delete|findAndModify)"/.test(text) ? 'write' : 'read',
    selfContained: head !== '' && !text.includes('?') && text.length > head.length + 2,
    paging: /"(?:getMore|search_after|scroll_id)"/.test(masked)
      ? 'surely'
      : advances
        ? 'if-in-turn'
        : undefined,
    batch: documentBatching(bare),
  };
}

/** Commands whose first argument is a value. */
const KEYLESS = /^(?:auth|hello|echo|eval(?:_ro)?)$/i;
/** The id in such a key is the value of a session cookie. */
const SESSION_ID = /(?<=[ :]sess(?:ions?)?:)(?!\{id\}$).+/i;
/** As in `db.users.find({name:'ada'})`. */
const QUOTED_ARGUMENT = /(?<=[(:=] ?)['"](?![\w$.]+['"]:).*/;

/** A command and its arguments, as Redis and Memcached take them. Only the first argument, the key, counts. */
function readCommand(text: string): Statement {
  const [command = '', key = '', ...rest] = text.trim().split(/\s+/, 3);
  const effect = operationEffect(command);
  return {
    shape: `${command} ${KEYLESS.test(command) && key ? '?' : maskIds(key)}`
      .replace(SESSION_ID, '?')
      .replace(QUOTED_ARGUMENT, '?')
      .trim(),
    effect,
    selfContained: effect === 'read' && key !== '' && rest.length === 0 && !/[?[]/.test(key),
    paging: isCursorOperation(command) ? 'surely' : undefined,
    batch: isBatchOperation(command),
  };
}

/** For calls that give an operation's name and no text. */
export function operationEffect(name: string): Statement['effect'] {
  if (/^(?:begin(?:_?tx|Transaction)?|multi|startTransaction)$/i.test(name)) return 'begin';
  if (/^(?:commit|rollback|exec|(?:commit|abort)Transaction)$/i.test(name)) return 'end';
  if (/^(?:ping|auth|hello|ismaster|client|info|sasl\w+|endSessions)$/i.test(name)) return 'session';
  if (/And(?:Modify|Update|Delete|Replace)|^get(?:set|del|Or[A-Z])/.test(name)) return 'write';
  return /^(?:[hm]{0,2}get|find|select|count|estimated|aggregate|distinct|exists|list|search|query|read|fetch|lookup|describe|smembers|[lz]range)/i.test(
    name,
  )
    ? 'read'
    : 'write';
}

/** The word of a span's name that says what it does, as in `find items`, `sql.tx.commit` or `Redis::get`. */
export function verbOf(name: string): string {
  const first = /^[\w.:/]*/.exec(name)?.[0] ?? '';
  // Alone, `exec` ends a Redis transaction.
  return /\w*$/.exec(first.slice(-100))?.[0].replace(/^exec$/, first === 'exec' ? '$&' : 'execute') ?? '';
}

export function isCursorOperation(name: string): boolean {
  return /^(?:getMore|[hsz]?scan|scroll)$|cursor|^next$/i.test(name);
}

export function isBatchOperation(name: string): boolean {
  return /^m[gs]et$|^insertMany$|bulk|batch|pipeline/i.test(name);
}
