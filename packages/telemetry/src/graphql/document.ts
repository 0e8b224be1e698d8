interface Token {
  kind: string;
  value?: string;
  start: number;
  end: number;
  next: Token | null;
}

/** An operation or a fragment, as graphql-js has parsed it. */
export interface Definition {
  operation?: string;
  name?: { value: string };
  loc?: { startToken: Token; end: number };
}

const LITERALS = new Set(['String', 'BlockString', 'Int', 'Float']);
const LONGEST_TEXT = 4096;
/** Servers keep parsed documents, so most operations are masked once. */
const masked = new WeakMap<Definition, string>();

/** An operation's text on one line, with `?` for its literals and without comments. It is cut at 4,096 characters. */
export function maskedText(definition: Definition): string | undefined {
  const { loc } = definition;
  let text = masked.get(definition);
  if (text !== undefined || !loc) return text;
  text = '';
  let previousEnd = loc.startToken.start;
  for (let token: Token | null = loc.startToken; token && token.start < loc.end; token = token.next) {
    if (token.kind === 'Comment') continue;
    if (token.start > previousEnd) text += ' ';
    // A punctuator's kind is the character itself.
    text += LITERALS.has(token.kind) ? '?' : (token.value ?? token.kind);
    previousEnd = token.end;
    if (text.length >= LONGEST_TEXT) break;
  }
  text = text.slice(0, LONGEST_TEXT);
  masked.set(definition, text);
  return text;
}
