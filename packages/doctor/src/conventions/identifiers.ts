const UUID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/gi;
const WORD = /[a-z0-9]+/gi;
const DIGIT = /\d/;
// A number, a hash, a long random token, or a name that ends in a serial number. Not `v2`, `s3` or `sha256`.
const ID = /^(?:\d+|[0-9a-f]{8,}|[a-z0-9]{16,}|[a-z]{1,15}\d{4,})$/i;

/** Replaces whatever looks like the id of one record: `/users/42` becomes `/users/{id}`. */
export function maskIds(text: string): string {
  if (!DIGIT.test(text)) return text;
  return text
    .replace(UUID, '{id}')
    .replace(WORD, (word) => (DIGIT.test(word) && ID.test(word) ? '{id}' : word));
}
