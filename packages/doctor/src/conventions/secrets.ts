// Held to the same cases as @spanlab/telemetry's redaction, by test/redaction-cases.test.ts.

interface Detector {
  kind: string;
  /** Its last group, if it has one, is the value. Every pattern runs in linear time. */
  pattern: RegExp;
  confirm?: (value: string) => boolean;
  /** Harmless text can match too, so a match is hidden in the output but is no finding. */
  unsure?: true;
}

const SECRET_NAMES =
  'password|passwd|pwd|passphrase|secret|api[_-]?key|private[_-]?key|(?:access|refresh|id|auth|session|api)[_-]?token';
/** Names of short secrets, which may be sent as numbers. */
const CODE_KEY =
  /(?:password|passcode|(?:^|[._-])(?:ssn|cvv|(?:pin|otp)(?:[._-]?code)?|verification[._-]?code))$/i;
/** A token for paging is no secret, and `time_to_first_token` is a measurement. */
const TOKEN_KEY =
  '(?<!(?:page|next|continuation|cancellation|lock|first|last|per|output|max)[._-])(?<![a-z])token';
const SECRET_KEY = new RegExp(
  `(?:${SECRET_NAMES}|passcode|password[._-]?confirm(?:ation)?|access[_-]?key(?:[_-]?id)?|subscription[_-]?key|query\\.sig|(?:^|[._-])(?:authorization|cookie|ssn|cvv)|${TOKEN_KEY}(?:\\.value)?)$`,
  'i',
);
const SECRET_HEADERS = '(?:proxy-)?authorization|(?:set-)?cookie|(?:x-)?(?:api-key|auth-token)';
const HEADER_NAME =
  /^(?:[a-z]+(?:-[a-z]+)+|accept|authorization|baggage|cookie|host|origin|referer|trace\w+)$/i;
/** Tokens that their issuers mark. Each has a least length, which spares words and ids. */
const ISSUED_TOKEN = new RegExp(
  `(?<![a-zA-Z\\d])(?:${[
    /ASIA[A-Z\d]{16}\b|AIza[\w-]{30,}|ya29\.[\w.-]{20,}|\w{3}\dQ~[\w~.-]{30,}/, // AWS, Google, Entra
    /github_pat_\w{20,}|glpat-[\w-]{20,}|(?:npm|hf)_[a-zA-Z\d]{30,}|pypi-Ag[\w-]{30,}|dckr_pat_[\w-]{20,}/,
    /sk-(?:proj|ant|svcacct)-[\w-]{20,}|sk-[a-zA-Z\d]{32,}|whsec_[a-zA-Z\d]{20,}/, // OpenAI, Anthropic, Stripe
    /SG\.[\w-]{16,64}\.[\w-]{16,}|SK[\da-f]{32}\b|\d{6,12}:AA[\w-]{30,}/, // SendGrid, Twilio, Telegram
    /(?<![-_:])key-[\da-f]{32}\b|[\da-f]{32}-us\d\d?\b/, // Mailgun, Mailchimp
    /(?:shpat|dop_v1)_[\da-f]{32,}|hvs\.[\w-]{24,}|glsa_\w{30,}|sntry[su]_[\w+/=]{30,}/, // Shopify, DigitalOcean, Vault, Grafana, Sentry
  ]
    .map(({ source }) => source)
    .join('|')})`,
  'g',
);
const HIDDEN =
  /redact|filtered|masked|hidden|removed|scrubbed|\*\*\*|xxxx|^(?:\?|\$\d+|%s|[:@]\w+|[[<{].*[\]>}]|null|none|undefined|true|false|string)?$/i;

const named = (source: string, more: Partial<Detector> = {}): Detector => ({
  kind: 'a password or token',
  pattern: new RegExp(source, 'gi'),
  ...more,
});

/** The first that matches names the finding, and so gives it its id. Add new ones at the end. */
const DETECTORS: Detector[] = [
  { kind: 'a private key', pattern: /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[^-]*/g },
  { kind: 'a JSON web token', pattern: /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/g },
  {
    kind: 'an access token',
    pattern: /\b(?:Bearer|Basic) ([\w.~+/=-]{12,})/g,
    confirm: (value) => /[\d=]|[a-z][A-Z]/.test(value),
  },
  {
    kind: 'an API key',
    pattern: /\b(?:AKIA[0-9A-Z]{16}|gh[pousr]_\w{30,}|[sr]k_(?:live|test)_\w{16,}|xox[abp]-[\w-]{16,})/g,
  },
  { kind: 'a password in a URL', pattern: /:\/\/[^\s/:@]{0,200}:([^\s/@]{1,200})@/g },
  {
    kind: 'a password or token',
    pattern: new RegExp(`(?:${SECRET_NAMES}|(?<=^|[?&])token)=([^\\s&;,"'\\\\)]+)`, 'gi'),
    // In SQL, `password=excluded.password` names a column.
    confirm: (value) => !/^\w+\.(?:password|secret|\w*token|\w*key)$/i.test(value),
  },
  {
    kind: 'a password or token',
    pattern: new RegExp(
      `(?:${SECRET_NAMES}|(?<=")token)(?:\\\\?": ?\\\\?"|["'\`]? ?[:=] ?')([^"'\\\\]+)`,
      'gi',
    ),
  },
  {
    kind: 'an email address',
    pattern: /(?<![\w.+%-]|:\/\/)[\w.+-]{1,64}(?:@|%40)(?:[a-z0-9-]{1,63}\.){1,5}[a-z]{2,24}(?![\w-])/gi,
    // Not a package's version, an image's scale, a file, a Java module or a git remote.
    confirm: (value) =>
      !/^git@|@\d+(?:\.\d|x\.)|\.(?:[cm]?[jt]sx?|png|svg|service|internal|local)$/i.test(value),
  },
  {
    kind: 'a card number',
    pattern:
      /(?<![\w./-])(?:(?:4\d{3}|5[1-5]\d\d|6011)(?:[ -]?\d{4}){3}|3[47]\d\d[ -]?\d{6}[ -]?\d{5})(?![\w/-]|\.\d)/g,
    confirm: passesLuhn,
  },
  { kind: 'an API key', pattern: ISSUED_TOKEN },
  {
    kind: 'an access token',
    pattern: /\bBasic ([a-zA-Z\d+/]{4,}=*)/g,
    confirm: (value) =>
      value.length % 4 === 0 && /^[\w.@-]+:[ -~]+$/.test(Buffer.from(value, 'base64').toString()),
  },
  { kind: 'a password in a URL', pattern: /:\/\/[\w.-]{1,200}:(?!\d+(?![^/?#,]))([^\s@"']{1,200})@/g },
  // Signed URLs and connection strings.
  named(
    String.raw`(?:^|[?&#;])(?:sig|(?:x-\w{3,4}-)?(?:signature|credential|security-token)|(?:aws|google)access(?:key)?id|key-pair-id|accountkey)=([^\s&;"']+)`,
  ),
  named(String.raw`(?:^|[?&])(?:pin|otp)=(\d{4,})`),
  // Headers: as text, as in Node's `rawHeaders`, and in a Map.
  named(
    String.raw`(?:\n(?:${SECRET_HEADERS}): |authorization(?:=|: )(?:Basic|Bearer|Digest) (?=\S*[=\s]))([^\r\n]+)`,
  ),
  named(String.raw`["'](?:${SECRET_HEADERS})["'],\s{0,8}["']([^"']+)`, {
    confirm: (value) => !HEADER_NAME.test(value),
  }),
  named(String.raw`'(?:${SECRET_NAMES}|${SECRET_HEADERS})' => '([^']+)`),
  // A name beside its value: in a list of fields, in XML and in a multipart form.
  named(String.raw`["'](?:${SECRET_NAMES}|${SECRET_HEADERS})["'], ?["']?value["']?: ?["']([^"']+)`),
  named(String.raw`<(?:\w{1,20}:)?(?:${SECRET_NAMES})(?: [^<>]{0,200})?>([^<]{1,200})</`),
  named(String.raw`; name="(?:${SECRET_NAMES})"\r?\n\r?\n([^\r\n]+)`),
  named(String.raw`--(?:${SECRET_NAMES}|token) (\S+)`, { unsure: true }),
  named(String.raw`\b(?:auth|credentials)["']?: ?(?:\{[^]{0,200}?: ?)?(["'][^]*)`, { unsure: true }),
];

/** Most text has none of these, and needs no closer look. */
const SUSPECT =
  /@|%40|eyJ|key|token|secret|pass|pwd|bearer |basic |AKIA|gh._|k_[lt]|xox|\d{4}[ -]?\d{4}|auth|cookie|credential|accessid|(?:sig|signature|pin|otp)[=%]/i;

/** Longer than any part of a UUID. */
const LONG_WORD = /\w{13}/;

function isSuspect(text: string): boolean {
  return SUSPECT.test(text) || (LONG_WORD.test(text) && text.search(ISSUED_TOKEN) !== -1);
}

/** What kind of secret a text holds, if any. */
export function secretIn(text: string, skipCards = false): string | undefined {
  for (const form of formsOf(text)) {
    if (!isSuspect(form)) continue;
    for (const detector of DETECTORS) {
      if (detector.unsure || (skipCards && detector.confirm === passesLuhn)) continue;
      detector.pattern.lastIndex = 0;
      for (let match; (match = detector.pattern.exec(form));) {
        if (isSecret(detector, match[1] ?? match[0])) return detector.kind;
      }
    }
  }
  return undefined;
}

/** The text, and if it differs, the text without the escapes of URLs, HTML and JSON. */
function formsOf(text: string): string[] {
  if (!/[%\\]|&amp;/.test(text)) return [text];
  const plain = text
    .replace(/%(?:25){0,2}([2-7][\da-f])/gi, (_all, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/&amp;|\\u0026/g, '&')
    .replace(/(?:\\r)?\\n/g, '\n');
  return plain === text ? [text] : [text, plain];
}

/** What a key says of its value: `secret` of any text, and `code` of a few digits, as text or as a number. */
export function secrecyOf(key: string): { secret: boolean; code: boolean } {
  return { secret: SECRET_KEY.test(key), code: CODE_KEY.test(key) };
}

/** Whether a value is only the mark that redaction or a query's placeholder left. */
export function isHidden(value: string): boolean {
  return HIDDEN.test(value);
}

/** The text with every secret replaced. All that the doctor prints of its input passes through here. */
export function scrub(text: string): string {
  const scrubbed = hideSecrets(text);
  const [, plain] = formsOf(scrubbed);
  if (plain === undefined) return scrubbed;
  const hidden = hideSecrets(plain);
  return hidden === plain ? scrubbed : hidden;
}

function hideSecrets(text: string): string {
  if (!isSuspect(text)) return text;
  return DETECTORS.reduce(
    (result, detector) =>
      result.replace(detector.pattern, (match: string, group: unknown) => {
        const value = typeof group === 'string' ? group : match;
        return isSecret(detector, value) ? match.replaceAll(value, '[hidden]') : match;
      }),
    text,
  );
}

function isSecret({ confirm }: Detector, value: string): boolean {
  return !isHidden(value) && (confirm?.(value) ?? true);
}

function passesLuhn(value: string): boolean {
  const digits = [...value.replace(/\D/g, '')].reverse().map(Number);
  const sum = digits.reduce((total, digit, at) => total + (at % 2 ? (digit * 2) % 9 || digit : digit), 0);
  return sum % 10 === 0;
}
