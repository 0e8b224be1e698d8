import { warnOnce } from '../notices.js';
import { envList } from './environment.js';

const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Reads `name=value,name=value`, where a value may be percent-encoded. */
export function envHeaders(variable: string): Record<string, string> {
  const pairs = (envList(variable) ?? []).map((pair): [string, string | undefined] => {
    const [name = '', ...value] = pair.split('=');
    return [name.trim(), value.length > 0 ? percentDecoded(value.join('=')).trim() : undefined];
  });
  return usableHeaders(variable, pairs);
}

/** Leaves out what HTTP cannot carry, which would fail every export. The warning quotes nothing: it may be a key. */
export function usableHeaders(setting: string, pairs: [string, unknown][]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [index, [name, value]] of pairs.entries()) {
    if (value != null && NAME.test(name) && VALUE.test(String(value))) {
      headers[name.toLowerCase()] = String(value);
    } else {
      warnOnce(
        `${setting} ${index}`,
        `Entry ${index + 1} of ${setting} is ignored. Give a header's name and a value on one line, as in x-api-key=abc.`,
      );
    }
  }
  return headers;
}

/** A text with a stray `%` was not encoded, and stays as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
