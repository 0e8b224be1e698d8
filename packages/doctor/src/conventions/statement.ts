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
  /** It handles many rows at once. */
  batch: boolean;
}

/** Text past this length does not count towards a statement's shape. */
const MAX_LENGTH = 8192;

const SQL =
  /^[\s(]*(select|insert|update|delete|with|merge|replace|call|exec|begin|start|commit|rollback|savepoint|release|show|fetch|declare|create|alter|drop|pragma)\b/i;
const PLACEHOLDER = /\?|\$\d+|%s|%\(\w+\)s|(?<![:\w]):\w+|(?<![@\w])@\w+/g;
const NUMBER = /(?<![\w"`])(?:0x[0-9a-f]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?)\b/gi;
const LIST = /\(\?(?:, ?\?)*\)(?:, ?\(\?(?:, ?\?)*\))*/g;
const VOLATILE = /^fetch\b|\b(?:nextval|random|rand|now|uuid|\w*_lock\w*)\s*\(|\bfor (?:update|share)\b/i;

/** `system` is the span's `db.system.name`, or '' when it gives none. */
export function readStatement(text: string, system: string): Statement {
  const clipped = text.slice(0, MAX_LENGTH);
  if (/^\s*[{[]/.test(clipped)) return readDocument(clipped);
  const bare = emptyStrings(clipped, system);
  if (SQL.test(bare)) return readSql(bare);
  return readCommand(speaksSql(system) ? bare.replaceAll("''", '?') : clipped);
}

function readSql(bare: string): Statement {
  const unbound = bare.replace(PLACEHOLDER, '?');
  const masked = unbound.replaceAll("''", '?').replace(NUMBER, '?').replace(/\s+/g, ' ').trim();
  const effect = sqlEffect(masked);
  return {
    shape: masked.replace(LIST, '(?)'),
    effect,
    selfContained: effect === 'read' && !unbound.includes('?') && !VOLATILE.test(masked),
    paging: sqlPaging(masked),
    batch: /\bin ?\(\?, ?\?|\?\), ?\(\?|\b(?:any|unnest) ?\(/i.test(masked),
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
  const advances = /\boffset\b|\blimit \?, ?\?|[<>]=? ?\(?\?/i.test(sql);
  if (!/[\w"`\]] ?= ?\?|\bin ?\(/i.test(sql)) return advances || !/^select/i.test(sql) ? 'surely' : undefined;
  return advances && /\border by\b/i.test(sql) ? 'if-in-turn' : undefined;
}

const JSON_TOKEN = /("(?:[^"\\]|\\.)*(?:"|\\?$))(\s*:)?|-?\d[\d.e+]*|\btrue\b|\bfalse\b/gs;
const NAMES_COLLECTION =
  /^\s*\{\s*"(?:find|aggregate|count|distinct|insert|update|delete|findAndModify)"\s*:\s*"[^"]*"/;

/** A MongoDB command or filter, or another query in JSON. */
function readDocument(text: string): Statement {
  const head = NAMES_COLLECTION.exec(text)?.[0] ?? '';
  const masked = text.slice(head.length).replace(JSON_TOKEN, (token, _text, colon) => (colon ? token : '?'));
  const advances = /"\$?skip"|"\$[gl]te?"/.test(masked) && /"\$?limit"/.test(masked);
  return {
    shape: head + masked.replace(/\s+/g, '').replace(/\[\?(?:,\?)*\]/g, '[?]'),
    effect: /^\s*\{\s*"(?:insert|update|delete|findAndModify)"/.test(text) ? 'write' : 'read',
    selfContained: head !== '' && !text.includes('?') && text.length > head.length + 2,
    paging: /"(?:getMore|search_after|scroll_id)"/.test(masked)
      ? 'surely'
      : advances
        ? 'if-in-turn'
        : undefined,
    batch: masked.includes('"$in"'),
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
  if (/^(?:begin|multi|startTransaction)$/i.test(name)) return 'begin';
  if (/^(?:commit|rollback|exec|(?:commit|abort)Transaction)$/i.test(name)) return 'end';
  if (/^(?:ping|auth|hello|ismaster|client|info|sasl\w+|endSessions)$/i.test(name)) return 'session';
  if (/And(?:Modify|Update|Delete|Replace)|^get(?:set|del|Or[A-Z])/.test(name)) return 'write';
  return /^(?:[hm]{0,2}get|find|select|count|estimated|aggregate|distinct|exists|list|search|query|read|fetch|lookup|describe|smembers|[lz]range)/i.test(
    name,
  )
    ? 'read'
    : 'write';
}

export function isCursorOperation(name: string): boolean {
  return /^(?:getMore|[hsz]?scan|scroll)$|cursor|^next$/i.test(name);
}

export function isBatchOperation(name: string): boolean {
  return /^m[gs]et$|^insertMany$|bulk|batch|pipeline/i.test(name);
}
