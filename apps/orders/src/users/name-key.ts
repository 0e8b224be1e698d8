const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}]/gu;
// U+2800, the empty Braille pattern, draws as a space though Unicode files it under symbols.
const BLANKS = /[\s\u2800]+/gu;

/**
 * The same text for names that differ only in case, Unicode form, spacing or invisible characters.
 * Keys are stored: a change here needs a migration that sets every `nameKey` to NULL.
 */
export function nameKey(username: string): string {
  const visible = username.normalize('NFKD').replace(INVISIBLE, '');
  // JavaScript has no case folding. The round trip does its work: "ẞ" becomes "ß", "SS" and then "ss".
  const folded = visible.toLowerCase().toUpperCase().toLowerCase();
  return folded.normalize('NFKC').replace(BLANKS, ' ').trim();
}
