const LONGEST = 300;

/** Someone else's text, fit for a notice: in quotes, on one line, without control characters, and short. */
export function quoted(value: unknown): string {
  const text = String(value);
  const line = text.slice(0, LONGEST).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, ' ');
  return `"${line.toWellFormed()}${text.length > LONGEST ? '…' : ''}"`;
}
