import { memoize } from '../memoize.js';
import { REDACTED } from './patterns.js';
import { isHarmless, type KeyKind } from './secret-keys.js';

// A value whose name is not its key, but data beside it: `['Authorization', …]`, `{ name: 'password', value: … }`.

const NAME = /^[\w.:[\]-]{1,128}$/;
const FORM_FIELD = /form-data; name="([^"]{1,128})"[^]{0,256}\r\n\r\n$/;
const NAME_FIELDS = ['name', 'key', 'header', 'field', 'param', 'path', 'property', 'label', 'k'];
const VALUE_FIELD = /^(.*[._]|)(?:values?|val|v)$|^(.*)Values?$/;
/** In `fields: ['password', 'email']`, the second is a name too. */
const LIST_OF_NAMES =
  /(?:fields|columns|keys|names|required|missing|scopes?|select|paths?|tags|methods|types|labels|roles|permissions)$/i;

/** The name that an item of a list is given by the one before it, if that is a name. */
export function nameBefore(list: unknown[], at: number, listKey: string): string | undefined {
  const before = list[at - 1];
  if (typeof before !== 'string') return undefined;
  if (!NAME.test(before)) return before.length < 1024 ? FORM_FIELD.exec(before)?.[1] : undefined;
  if (before.startsWith('--')) return String(list[at]).startsWith('--') ? undefined : before;
  if (at % 2 === 0) return undefined;
  return /headers|trailers/i.test(listKey) || (list.length % 2 === 0 && !LIST_OF_NAMES.test(listKey))
    ? before
    : undefined;
}

/** The keys that may hold the name of the value under `key`: `name` for `value`, `a.0` for `a.1`. */
export const namingKeys = memoize(
  (key): string[] => {
    const [, list, index] = /^(.*\.|)(\d{0,5}[13579])$/.exec(key.slice(-256)) ?? [];
    if (list !== undefined && !LIST_OF_NAMES.test(list.slice(0, -1)))
      return [key.replace(/\d{1,6}$/, String(Number(index) - 1))];
    const [, lower, upper] = (key.length <= 256 && VALUE_FIELD.exec(key)) || [];
    if (lower !== undefined) return NAME_FIELDS.map((field) => lower + field);
    return upper === undefined ? [] : [`${upper}Name`, `${upper}Key`];
  },
  2000,
  256,
);

/** The names that `holder` gives to its value under `key`. */
export function namesBeside(holder: Record<string, unknown>, key: string): string[] {
  const keys = namingKeys(key);
  if (keys.length === 0) return keys;
  const names = keys
    .map((naming) => holder[naming])
    .filter((name): name is string => typeof name === 'string' && NAME.test(name));
  // A cookie, as a jar or a browser driver lists it. Its name says nothing.
  const prefix = key.slice(0, -'value'.length);
  return names.length > 0 && `${prefix}httpOnly` in holder ? ['cookie'] : names;
}

const STRING = String.raw`\\"(?:(?!\\").)*\\"|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const LIST_START = /\[(?=\s{0,64}\\?["'])/g;
const ITEM = new RegExp(String.raw`(\s{0,64})(${STRING}|\[[^[\]]{0,4096}\]|\d+)\s{0,64}(?:,|(?=\]))`, 'y');
const QUOTE = String.raw`\\?["']`;
/** Each has what comes before the value, the name inside that, and the value. */
const NAMED_IN_TEXT: [hint: string, pattern: RegExp][] = [
  [
    'alue',
    new RegExp(
      String.raw`(\b(?:name|key)(?:${QUOTE})?: ?${QUOTE}([\w.-]{1,128})${QUOTE},\s{0,64}(?:${QUOTE})?value(?:${QUOTE})?: ?)(${STRING}|\d+)`,
      'gi',
    ),
  ],
  ['--', /((?<![\w-])--([a-z][\w-]{1,64}) )("[^"]*"?|'[^']*'?|(?!-)\S+)/gi],
  ['</', /(<(?:\w{1,32}:)?([\w.-]{1,64})(?: [^<>]{0,256})?>)([^<]+)(?=<\/)/g],
  ['form-data', /(form-data; name="([^"]{1,128})"\r\n\r\n)([^\r]+)/g],
];

/** The same in text: printed lists and objects, command lines, XML and multipart forms. */
export function hideNamedValues(text: string, judge: (key: string) => KeyKind): string {
  const hide = (name: string, value: string): string => {
    if (isHarmless(judge(name), value.replace(/^["']|["']$/g, ''))) return value;
    const quote = /^\\?["']/.exec(value)?.[0] ?? '';
    return quote + REDACTED + quote;
  };
  for (const [hint, pattern] of NAMED_IN_TEXT) {
    if (!text.includes(hint)) continue;
    text = text.replace(
      pattern,
      (_all, start: string, name: string, value: string) => start + hide(name, value),
    );
  }
  return text.includes('[') ? hideInLists(text, hide) : text;
}

function hideInLists(text: string, hide: (name: string, value: string) => string): string {
  let result = '';
  let copied = 0;
  LIST_START.lastIndex = 0;
  for (let start = LIST_START.exec(text); start; start = LIST_START.exec(text)) {
    const listKey = /(\w*)\W*$/.exec(text.slice(Math.max(0, start.index - 24), start.index))?.[1] ?? '';
    let name: string | undefined;
    ITEM.lastIndex = LIST_START.lastIndex;
    for (let item = ITEM.exec(text); item; item = ITEM.exec(text)) {
      const [, gap = '', written = ''] = item;
      LIST_START.lastIndex = ITEM.lastIndex;
      if (name === undefined) {
        name = written.replace(/^\\?["']|\\?["']$/g, '');
        continue;
      }
      if (NAME.test(name) && !LIST_OF_NAMES.test(listKey)) {
        result += text.slice(copied, item.index + gap.length) + hide(name, written);
        copied = item.index + gap.length + written.length;
      }
      name = undefined;
    }
  }
  return result + text.slice(copied);
}
