import { memoize } from '../memoize.js';

/**
 * A `measurement`, such as `token_count.prompt`, names a secret but may hold a number. A `doubtful` key, such
 * as `pass` or `pin`, has other meanings, and may hold a number that is too short to be a PIN.
 */
export type KeyKind = 'plain' | 'secret' | 'measurement' | 'doubtful';

const list = (names: string): string[] => names.split(/,\s*/);

const SECRET_NAMES = list(`password, passwd, pwd, passphrase, passcode, secret, token, jwt, otp, totp,
  credential, credentials, authorization, cookie, cookies, signature, sessionid, jsessionid, phpsessid,
  connect sid, mnemonic, seed phrase, code verifier, client assertion, saml response, google access id,
  api key, access key, private key, signing key, encryption key, account key, subscription key, functions key,
  master key, license key, session key, auth key, app key, application key, shared key, key pair id,
  encryption customer key, honeycomb team, card number, credit card, cvv, cvc, iban, ssn, social security, phone,
  telephone, pin code, pin number, security code, verification code, recovery code, backup code, mfa code,
  auth code, one time code, access code, sms code, two factor code, fa code, card no`);
/** Secret only as the last word: `auth` is `user:password` to node:http, while `auth.method` is harmless. */
const SECRET_LAST = new Set(list('pin, pass, pw, auth, authentication, bearer, csrf, xsrf, hmac, pfx'));
const PIN = / pin (?:value|hash|confirm|confirmation) $/;
/** Too common to hide everywhere, but in a query string they carry API keys and OAuth codes. */
export const QUERY_SECRETS = new Set(list('key, code, sig, session, sid, ticket'));
/** A parsed query string. `params` is one in axios, and a route's parameters in a server. */
const IN_A_QUERY = /(?:^|\.)(?:(?:query|searchParams|qs|config\.params)\.\w+|params\.sig)$/;
/** Catches names that are written as one word, such as PGPASSWORD. */
const SECRET_ENDING = /(?:password|secret|token|apikey)$/;
const PLURAL = / (?:password|secret|token|otp|(?:api|access|private) ?key|(?:recovery|backup) code)s $/;
/** What OpenTelemetry's instrumentations call the values that are bound to a query. */
const BOUND_VALUES = /^db\.(?:(?:query|operation)\.parameter\.|(?:mysql|postgresql)\.values$)/;
/** `token.type` and `password.length` describe a secret without holding it. */
const DESCRIBING = new Set(list('type, count, length, size, ttl, expiry, usage, error'));
/** After a secret's name, these make a number a measurement: `otp.attempts`, `password.hash.duration_ms`. */
const MEASURING = new Set([
  ...DESCRIBING,
  ...list(`counts, total, sum, min, max, avg, mean, limit, budget, remaining, used, rate, ratio, percent, cost,
    score, strength, entropy, duration, latency, elapsed, time, timeout, age, lifetime, interval, at, expires,
    expiration, ns, us, ms, millis, milliseconds, sec, secs, seconds, minutes, hours, days, bytes, bits, len,
    attempts, retries, failures, errors, hits, misses, calls, requests, rounds, iterations, version, status, per,
    quota, checks, resets, median, p`),
]);
/** These are never short numbers, so a number is taken for one only where the key ends in them. */
const RARELY_NUMBERS = new Set(list('token, jwt, signature'));
const HOLDING = new Set(list('value, code, id, raw, new, old, current'));
/** As in `time_to_first_token` and `max_token`. */
const COUNTING = new Set(
  list('first, last, per, max, total, num, avg, input, output, prompt, completion, cached, reasoning'),
);
/** As the first word, these make all that follows the name of a measurement: `timings.auth`. */
const LEADING = new Set(
  list('duration, durations, timing, timings, latency, elapsed, count, counts, num, n, cost'),
);
const NUMERIC = /^-?\d{1,12}(?:\.\d+)?$/;
const LONGEST_KEY = 256;

/** Judges a key by its words, so `x-api-key`, `apiKey` and `user.API_KEY` are all the same. */
export function keyJudge(extraNames: string[]): (key: string) => KeyKind {
  const phrasesOf = (names: string[][]): string[] =>
    names
      .filter((words) => words.length > 0)
      .flatMap((words) => [` ${words.join(' ')} `, ` ${words.join('')} `]);
  const ownPhrases = phrasesOf(extraNames.map(wordsOf));
  const phrases = [...phrasesOf(SECRET_NAMES.map((name) => name.split(' '))), ...ownPhrases];

  function judge(key: string): KeyKind {
    const words = wordsOf(key.slice(-LONGEST_KEY));
    const sentence = ` ${words.join(' ')} `;
    const last = words.at(-1) ?? '';
    if (BOUND_VALUES.test(key) || ownPhrases.some((phrase) => sentence.endsWith(phrase))) return 'secret';
    if (DESCRIBING.has(last)) return 'plain';
    if (QUERY_SECRETS.has(last) && IN_A_QUERY.test(key.slice(-32))) return 'secret';

    const found = [...phrases, ...words.filter((word) => SECRET_ENDING.test(word)).map((word) => ` ${word} `)]
      .filter((phrase) => sentence.includes(phrase))
      .map((phrase) => isMeasured(sentence, phrase));
    const isLedByMeasure = LEADING.has(words[0] ?? '');
    if (found.length > 0) return isLedByMeasure || found.every(Boolean) ? 'measurement' : 'secret';
    if (SECRET_LAST.has(last) || PIN.test(sentence)) return isLedByMeasure ? 'measurement' : 'doubtful';
    if (!PLURAL.test(sentence) || words.some(isMeasuring)) return 'plain';
    if (isLedByMeasure) return 'measurement';
    return last === 'otps' || last === 'codes' || last === 'passwords' ? 'secret' : 'measurement';
  }
  return memoize(judge, 2000, LONGEST_KEY);
}

/** Whether a value may stay under a key of this kind. */
export function isHarmless(kind: KeyKind, value: unknown): boolean {
  if (kind === 'plain' || kind === 'secret') return kind === 'plain';
  if (
    typeof value === 'string' ? !NUMERIC.test(value) : typeof value !== 'number' && typeof value !== 'bigint'
  )
    return false;
  return kind === 'measurement' || !/^\d{4}/.test(String(value));
}

function isMeasuring(word: string): boolean {
  return MEASURING.has(word);
}

function isMeasured(sentence: string, phrase: string): boolean {
  const at = sentence.lastIndexOf(phrase);
  const after = sentence
    .slice(at + phrase.length)
    .split(' ')
    .filter(Boolean);
  if (after.some(isMeasuring)) return true;
  if (!RARELY_NUMBERS.has(phrase.trim())) return false;
  const last = after.at(-1);
  return last ? !HOLDING.has(last) : COUNTING.has(sentence.slice(0, at).split(' ').at(-1) ?? '');
}

function wordsOf(key: string): string[] {
  const spaced = key
    .replace(/%([\da-f]{2})/gi, (_escape, hex: string) =>
      /^[0-7]/.test(hex) ? String.fromCharCode(parseInt(hex, 16)) : ' ',
    )
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/([A-Z])([A-Z][a-z]{2})/g, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}
