interface Detector {
  kind: string;
  /** Its last group, if it has one, is the value. Every pattern runs in linear time. */
  pattern: RegExp;
  confirm?: (value: string) => boolean;
}

const SECRET_NAMES =
  'password|passwd|pwd|passphrase|secret|api[_-]?key|private[_-]?key|(?:access|refresh|id|auth|session|api)[_-]?token';
const SECRET_KEY = new RegExp(
  `(?:${SECRET_NAMES}|(?:^|[._-])(?:authorization|cookie|ssn|cvv)|(?<!(?:page|next|continuation|cancellation|lock)[._-])(?<![a-z])token)$`,
  'i',
);
const HIDDEN =
  /redact|filtered|masked|hidden|removed|scrubbed|\*\*\*|xxxx|^(?:\?|\$\d+|%s|[:@]\w+|[[<{].*[\]>}]|null|none|undefined|true|false|string)?$/i;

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
];

/** Most text has none of these, and needs no closer look. */
const SUSPECT = /@|%40|eyJ|key|token|secret|pass|pwd|bearer |basic |AKIA|gh._|k_[lt]|xox|\d{4}[ -]?\d{4}/i;

/** What kind of secret a text holds, if any. */
export function secretIn(text: string, skipCards = false): string | undefined {
  if (!SUSPECT.test(text)) return undefined;
  for (const detector of DETECTORS) {
    if (skipCards && detector.confirm === passesLuhn) continue;
    for (const match of text.matchAll(detector.pattern)) {
      if (isSecret(detector, match[1] ?? match[0])) return detector.kind;
    }
  }
  return undefined;
}

export function isSecretKey(key: string): boolean {
  return SECRET_KEY.test(key);
}

/** Whether a value is only the mark that redaction or a query's placeholder left. */
export function isHidden(value: string): boolean {
  return HIDDEN.test(value);
}

/** The text with every secret replaced. All that the doctor prints of its input passes through here. */
export function scrub(text: string): string {
  if (!SUSPECT.test(text)) return text;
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
