// A list in a query is either the keys of many rows, or a fixed filter beside the key of one parent, as in
// `author_id = ? AND state IN (?, ?)`. The values are seldom recorded, so the columns' names must tell which.

const KEY = /(?:^|_)(?:id|uuid|guid|key|pk|fk)$|[a-z]I[dD]$|^(?:ID|UUID)$|_ID$/;
const TENANT = /^(?:tenant|org|organi[sz]ation|account|workspace|company|site|shop|store|project)_?id$/i;
const CATEGORY = /(?:state|status|type|kind|role|level|visibility|locale|language|currency)(?:_?id)?$/i;
const LONGEST_FILTER = 10;
const LONGEST_FILTER_OF_KEYS = 3;

const SQL_LIST = /(?:(\w{1,64})["`\]]?|\)) ?(not )?(?:in ?\((\?(?:, ?\?)*)\)|in ?\(\(\?|= ?any ?\()/gi;
const SQL_EQUALITY = /(\w{1,64})["`\]]? ?= ?\(?\?|\? ?= ?(?:["`[]?\w{1,64}["`\]]?\.){0,2}["`[]?(\w{1,64})/g;
const DOCUMENT_LIST = /"([^"]{1,64})":\{"\$in":(\[[?,]*\])?/g;
const DOCUMENT_EQUALITY = /"([^"$]{1,64})":(?:\{"\$eq":)?\?/g;

/** `maybe`: its only list has one item, which is also how some instrumentations write a list of any length. */
export type Batching = boolean | 'maybe';

/** The columns that masked SQL compares with one value. */
export function equalitiesIn(sql: string): string[] {
  const conditions = sql.slice(Math.max(0, sql.search(/\b(?:where|on)\b/i)));
  return Array.from(conditions.matchAll(SQL_EQUALITY), (match) => match[1] ?? match[2] ?? '');
}

/** Whether masked SQL handles many rows at once. */
export function sqlBatching(sql: string): Batching {
  if (/\?\), ?\(\?|\bunnest ?\(/i.test(sql)) return true;
  if (!/\b(?:in|any) ?\(/i.test(sql)) return false;
  const equalities = equalitiesIn(sql);
  let batching: Batching = false;
  for (const [, column = '', negated, items] of sql.matchAll(SQL_LIST)) {
    const size = items?.split(',').length;
    if (negated || isFilter(column, size, equalities)) continue;
    if (size !== 1) return true;
    batching = 'maybe';
  }
  return batching;
}

/** The same for a masked MongoDB filter without spaces. */
export function documentBatching(document: string): boolean {
  if (!document.includes('"$in"')) return false;
  const equalities = Array.from(document.matchAll(DOCUMENT_EQUALITY), (match) => match[1] ?? '');
  const lists = [...document.matchAll(DOCUMENT_LIST)];
  return (
    lists.length === 0 ||
    lists.some(([, field = '', items]) => !isFilter(field, items?.split(',').length, equalities))
  );
}

function isFilter(column: string, size: number | undefined, equalities: string[]): boolean {
  if (equalities.length === 0 || (size ?? 0) > LONGEST_FILTER) return false;
  if (CATEGORY.test(column)) return true;
  if (!equalities.some((name) => KEY.test(name) && !TENANT.test(name))) return false;
  return !KEY.test(column) || (size !== undefined && size > 1 && size <= LONGEST_FILTER_OF_KEYS);
}
