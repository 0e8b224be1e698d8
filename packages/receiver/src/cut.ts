const LONGEST_NAME = 200;

/** A text that a sender chose, within a limit. */
export function cut(value: unknown, most = LONGEST_NAME): string {
  const text = String(value ?? '');
  return text.length > most ? `${text.slice(0, most)}…` : text;
}
