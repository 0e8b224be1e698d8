import { memoize } from '../memoize.js';

const SECRET_NAMES = [
  ...[
    'password',
    'passwd',
    'pwd',
    'passphrase',
    'secret',
    'token',
    'jwt',
    'otp',
    'credential',
    'credentials',
  ],
  ...['authorization', 'cookie', 'cookies', 'signature', 'sessionid', 'jsessionid'],
  ...['api key', 'access key', 'private key', 'signing key', 'encryption key'],
  ...['card number', 'credit card', 'cvv', 'cvc', 'iban', 'ssn', 'social security', 'phone', 'telephone'],
];
/** Catches names that are written as one word, such as PGPASSWORD. */
const SECRET_ENDING = /(?:password|secret|token|apikey)$/;
/** `token.type` and `password.length` describe a secret without holding it. */
const DESCRIBING = new Set(['type', 'count', 'length', 'size', 'ttl', 'expiry', 'usage', 'error']);
const LONGEST_KEY = 256;

/** Judges a key by its words, so `x-api-key`, `apiKey` and `user.API_KEY` are all the same. */
export function secretKeyTest(extraNames: string[]): (key: string) => boolean {
  const names = [...SECRET_NAMES, ...extraNames].map(wordsOf).filter((words) => words.length > 0);
  const phrases = names.flatMap((words) => [` ${words.join(' ')} `, ` ${words.join('')} `]);
  const ownPhrases = extraNames.map((name) => ` ${wordsOf(name).join(' ')} `);

  function isSecret(key: string): boolean {
    const words = wordsOf(key.slice(-LONGEST_KEY));
    const sentence = ` ${words.join(' ')} `;
    if (DESCRIBING.has(words.at(-1) ?? '')) return ownPhrases.some((phrase) => sentence.endsWith(phrase));
    return (
      phrases.some((phrase) => sentence.includes(phrase)) || words.some((word) => SECRET_ENDING.test(word))
    );
  }
  return memoize(isSecret, 2000, LONGEST_KEY);
}

function wordsOf(key: string): string[] {
  const spaced = key.replace(/%[\da-f]{2}/gi, ' ').replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}
