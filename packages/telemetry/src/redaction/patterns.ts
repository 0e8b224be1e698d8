import { isCardNumber } from './card-numbers.js';
import { replaceProviderTokens } from './provider-tokens.js';

// Each pattern either has a bounded length or can start only where a word starts. That keeps time linear.

export const REDACTED = '[REDACTED]';

/** A number stands alone: not inside a word, a decimal or a UUID. A percent-escape counts as a gap. */
const START = String.raw`(?:(?<![\p{L}\d]|\d\.|[\da-f]{4}-)|(?<=%[\dA-Fa-f]{2}))`;
const END = String.raw`(?![\p{L}\d]|\.\d|-[\da-f]{4})`;
const GAP = '(?:[ +-]|%20)';
const alone = (body: string): RegExp => new RegExp(`${START}(?:${body})${END}`, 'gu');

const URL_CREDENTIALS = /(?<=:\/\/)[^\s/?#"']{1,512}(?=@)/g;
/** `user:pass/word@host`, where the password was not percent-encoded. Digits alone would be a port. */
const UNESCAPED_CREDENTIALS = /(?<=:\/\/)[\w.-]{0,64}:(?!\d{1,5}[/?#])[^\s"'@]{1,128}(?=@[\w[])/g;
const CURL_USER = /(?<= (?:-u|--user) ['"]?)[^\s:'"]{1,128}:[^\s'"]+/g;
const SCHEME = /b(?:earer|asic)/i;
const BEARER = /\b(Bearer(?: {1,4}|%20|\+))[\w.~+/=-]{8,}/gi;
const BASIC = /\b(Basic(?: {1,4}|%20))([a-z\d+/]{4,})={0,2}/gi;
/** With three parts it is signed, and with five encrypted. */
const JWT =
  /(?:(?<![\w-])|(?<=%[\dA-Fa-f]{2}|\\[nrt]))eyJ[\w-]{8,}\.(?:[\w-]{2,}|(?=\.[\w-]{8}))\.[\w-]*(?:\.[\w-]{8,}){0,2}/g;
const EMAIL = /(?<![\p{L}\d_.%+-])[\p{L}\d_.%+-]+(?:@|%40)(?!\dx\.)(?:[\p{L}\d-]{1,63}\.){1,8}\p{L}{2,24}/gu;
const CARDS = [
  alone(String.raw`\d{13,19}`),
  alone(String.raw`\d{4}(?:${GAP}\d{4}){3}${GAP}\d{3}`),
  alone(String.raw`\d{4}(?:${GAP}\d{4}){3}|\d{4}${GAP}\d{6}${GAP}\d{4,5}`),
];
const SSN = alone(String.raw`(?!000|666|9)\d{3}(${GAP})\d{2}\1\d{4}`);
/** Ten bare digits could be any id, so a phone number needs a country code or its punctuation. */
const PHONE = alone(
  [
    String.raw`(?:\+|%2[Bb])[1-9](?:(?:[ ()-]|%20){0,2}\d){7,14}`,
    String.raw`(?:\+?1[ .-])?(?:\(\d{3}\)${GAP}?\d{3}(?:\.|${GAP})|[2-9]\d{2}(\.|${GAP})\d{3}\1)\d{4}`,
  ].join('|'),
);
// The patterns above are slow to fail, and most ids in a path get no further than one of these.
const CARD_DIGITS = new RegExp(String.raw`\d{13}|\d{4}${GAP}\d{4,6}${GAP}\d{4}`);
const GROUPED_DIGITS = new RegExp(String.raw`\d\d(?:\.|${GAP})\d{4}(?!\d)|(?:\+|%2[Bb])\d`);
const ENOUGH_DIGITS = /\d{4}|(?:\+|%2[Bb])\d/;

/** Hides values that are recognised by their shape. */
export function hideShapes(text: string): string {
  if (text.includes('@'))
    text = text.replace(URL_CREDENTIALS, REDACTED).replace(UNESCAPED_CREDENTIALS, REDACTED);
  if (SCHEME.test(text)) text = text.replace(BEARER, `$1${REDACTED}`).replace(BASIC, hideBasic);
  if (text.includes('curl ')) text = text.replace(CURL_USER, REDACTED);
  if (text.includes('eyJ')) text = text.replace(JWT, REDACTED);
  text = replaceProviderTokens(text, REDACTED);
  if (text.includes('@') || text.includes('%40')) text = text.replace(EMAIL, REDACTED);
  if (!ENOUGH_DIGITS.test(text)) return text;
  if (CARD_DIGITS.test(text)) text = CARDS.reduce(hideCards, text);
  return GROUPED_DIGITS.test(text) ? text.replace(SSN, REDACTED).replace(PHONE, REDACTED) : text;
}

/** "Basic plan" is not a credential: one decodes to `user:password`. */
function hideBasic(whole: string, scheme: string, encoded: string): string {
  const decoded = atob(encoded.slice(0, encoded.length - (encoded.length % 4 === 1 ? 1 : 0)));
  const isCredential = /^[ -9;-~]*:[ -~]*$/.test(decoded) || /^[ -9;-~]{3,}:/.test(decoded);
  return isCredential ? scheme + REDACTED : whole;
}

function hideCards(text: string, pattern: RegExp): string {
  let result = '';
  let copied = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (isCardNumber(match[0].replace(/%20|\D/g, ''))) {
      result += text.slice(copied, match.index) + REDACTED;
      copied = pattern.lastIndex;
    } else {
      // In "2026 4111 1111 1111 1111", the card starts inside the match that failed.
      pattern.lastIndex = match.index + 1;
    }
  }
  return result + text.slice(copied);
}
